import type { JSX } from "preact";

import type { Range } from "../../src/protocol";
import type { Layout, Point } from "../layout/types";
import { type Box, PADDING } from "./boxes";
import { Edge, EdgeLabel } from "./Edge";
import type { Figure } from "./figure";
import { classColors, type Palette } from "./palette";
import { FAMILY, LINE_HEIGHT, NORMAL, SMALL, TITLE } from "./text";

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
  const focus = onReveal ? figure.focus : null;
  const edges = figure.arrows.flatMap((arrow, index) => {
    const route = layout.routes[index];
    const touchesCursor = arrow.from === focus || arrow.to === focus;
    return route ? { arrow, route, touchesCursor, palette } : [];
  });
  return (
    <g font-family={FAMILY} fill={palette.text}>
      {edges.map((edge, index) => (
        <Edge key={index} {...edge} />
      ))}
      {edges.map((edge, index) => (
        <EdgeLabel key={index} {...edge} />
      ))}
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
  const { node, stack, badgeWidth, lines } = box;
  const [width, height] = [box.width - stack, box.height - stack];
  const { fill: tint, line } = classColors(node.class, palette);
  const fill = box.silent ? palette.background : tint;
  const corner = rounded ? 2.3 * CORNER : CORNER;
  const outline = { width, height, rx: corner, fill, stroke: line, "stroke-width": 1.2 };
  const firstBaseline = (height - (lines.length - 1) * LINE_HEIGHT) / 2 + 4.2;
  const button = onReveal && {
    class: box.changed ? "node changed" : "node",
    role: "button" as const,
    tabindex: 0,
    "aria-label": box.tooltip.replaceAll("\n", ". "),
    "aria-current": focused,
    onClick: () => onReveal(node.range),
    onKeyDown: ({ key }: KeyboardEvent) => (key === "Enter" || key === " ") && onReveal(node.range),
  };
  return (
    <g
      transform={`translate(${center.x - box.width / 2} ${center.y - box.height / 2})`}
      {...button}
    >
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
        {box.changed && <rect {...outline} fill="none" stroke={palette.active} stroke-width={3} />}
        <text
          x={badgeWidth / 2 + 0.5}
          y={height / 2 + 4.2}
          text-anchor="middle"
          font-size={NORMAL.size}
          font-weight={TITLE.weight}
          fill={palette.dark ? "#16181c" : "#ffffff"}
        >
          {box.badge}
        </text>
        {lines.map(({ text, font }, index) => (
          <text
            key={index}
            x={badgeWidth + PADDING}
            y={firstBaseline + index * LINE_HEIGHT}
            font-size={font.size}
            font-weight={font.weight}
            fill={box.changed && font === NORMAL ? palette.active : undefined}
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
