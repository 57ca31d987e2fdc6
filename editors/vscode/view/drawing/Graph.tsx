import type { JSX } from "preact";

import type { Range } from "../../src/protocol";
import type { Layout, Point, Route } from "../layout/types";
import { type Arrow, type Box, type Figure, LINE_HEIGHT, PADDING } from "./figure";
import { classColors, type Palette } from "./palette";
import { FAMILY, NORMAL, SMALL, TITLE } from "./text";

const CORNER = 6;

export interface Drawing {
  figure: Figure;
  layout: Layout;
}

interface GraphProps extends Drawing {
  palette: Palette;
  /** Absent in an exported picture, which has no cursor either. */
  onReveal?: (range: Range) => void;
}

/** Styled by attributes alone, so that it looks the same outside the page. */
export function Graph({ figure, layout, palette, onReveal }: GraphProps): JSX.Element {
  const focus = onReveal ? figure.diagram.focus : null;
  const isStepping = figure.arrows.some(({ active }) => active);
  return (
    <g font-family={FAMILY} fill={palette.text}>
      {figure.arrows.map((arrow, index) => {
        const route = layout.routes[index];
        const stressed = isStepping ? arrow.active : arrow.from === focus || arrow.to === focus;
        return route && <Edge key={index} {...{ arrow, route, stressed, palette }} />;
      })}
      {figure.boxes.map((box, index) => {
        const center = layout.centers[index];
        const focused = index === focus;
        const rounded = figure.diagram.kind === "machine";
        const props = { box, focused, rounded, palette, onReveal };
        return center && <Node key={box.node.name} center={center} {...props} />;
      })}
    </g>
  );
}

interface NodeProps {
  box: Box;
  center: Point;
  focused: boolean;
  rounded: boolean;
  palette: Palette;
  onReveal: GraphProps["onReveal"];
}

function Node({ box, center, focused, rounded, palette, onReveal }: NodeProps): JSX.Element {
  const { node, width, height, badgeWidth, lines } = box;
  const { fill, line } = classColors(node.class, palette);
  const corner = rounded ? 2.3 * CORNER : CORNER;
  const stack = node.mergedCount > 0 ? 3.5 : 0;
  const outline = { width, height, rx: corner, fill, stroke: line, "stroke-width": 1.2 };
  const firstBaseline = (height - (lines.length - 1) * LINE_HEIGHT) / 2 + 4.2;
  const button = onReveal && {
    class: "node",
    role: "button" as const,
    tabindex: 0,
    "aria-label": box.tooltip.replaceAll("\n", ". "),
    "aria-current": focused,
    onClick: () => onReveal(node.range),
    onKeyDown: ({ key }: KeyboardEvent) => (key === "Enter" || key === " ") && onReveal(node.range),
  };
  return (
    <g transform={`translate(${center.x - width / 2} ${center.y - height / 2})`} {...button}>
      <title>{box.tooltip}</title>
      {focused && (
        <rect
          {...{
            x: -4,
            y: -4,
            width: width + 8 + stack,
            height: height + 8 + stack,
            rx: corner + 4,
          }}
          fill="none"
          stroke={palette.accent}
          stroke-width={2.5}
        />
      )}
      {stack > 0 && <rect x={stack} y={stack} {...outline} />}
      {node.initial && <path d={`M-12 ${height / 2 - 7}l11 7l-11 7z`} />}
      <g opacity={node.unreachable ? 0.6 : 1}>
        <rect {...outline} stroke-dasharray={node.unreachable ? "4 3" : undefined} />
        <path d={badgePath(badgeWidth, height, corner)} fill={line} />
        <text
          x={badgeWidth / 2 + 0.5}
          y={height / 2 + 4.2}
          text-anchor="middle"
          font-size={NORMAL.size}
          font-weight={TITLE.weight}
          fill={palette.dark ? "#16181c" : "#ffffff"}
        >
          {node.class}
        </text>
        {lines.map(({ text, font }, index) => (
          <text
            key={index}
            x={badgeWidth + PADDING}
            y={firstBaseline + index * LINE_HEIGHT}
            font-size={font.size}
            font-weight={font.weight}
            opacity={font === SMALL ? 0.85 : 1}
          >
            {text}
          </text>
        ))}
      </g>
    </g>
  );
}

function badgePath(width: number, height: number, corner: number): string {
  const arc = `A${corner} ${corner} 0 0 0`;
  return `M${width} 0H${corner}${arc} 0 ${corner}V${height - corner}${arc} ${corner} ${height}H${width}z`;
}

interface EdgeProps {
  arrow: Arrow;
  route: Route;
  stressed: boolean;
  palette: Palette;
}

function Edge({ arrow, route, stressed, palette }: EdgeProps): JSX.Element {
  const color = stressed ? palette.accent : palette.edge;
  const [first, ...rest] = route.points;
  const last = rest.at(-1);
  const { label, headTip, tailTip } = route;
  const firstBaseline = (label?.y ?? 0) - ((arrow.lines.length - 1) * LINE_HEIGHT) / 2 + 3.5;
  return (
    <g class="edge">
      <title>{arrow.tooltip}</title>
      {first && (
        <path
          d={`M${pair(first)}C${rest.map(pair).join(" ")}`}
          fill="none"
          stroke={color}
          stroke-width={stressed ? 2.2 : 1.1}
        />
      )}
      {first && tailTip && <path d={arrowhead(first, tailTip)} fill={color} />}
      {last && headTip && <path d={arrowhead(last, headTip)} fill={color} />}
      {label &&
        arrow.lines.map((text, index) => (
          <text
            key={index}
            x={label.x}
            y={firstBaseline + index * LINE_HEIGHT}
            text-anchor="middle"
            font-size={SMALL.size}
          >
            {text}
          </text>
        ))}
    </g>
  );
}

function arrowhead(base: Point, tip: Point): string {
  const [dx, dy] = [(tip.x - base.x) * 0.45, (tip.y - base.y) * 0.45];
  const wings = [
    { x: base.x - dy, y: base.y + dx },
    { x: base.x + dy, y: base.y - dx },
  ];
  return `M${[tip, ...wings].map(pair).join("L")}z`;
}

function pair({ x, y }: Point): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}
