import type { JSX } from "preact";

import type { Point, Route } from "../layout/types";
import type { Arrow } from "./arrows";
import type { Palette } from "./palette";
import { LINE_HEIGHT, SMALL, STRONG } from "./text";

interface EdgeProps {
  arrow: Arrow;
  route: Route;
  touchesCursor: boolean;
  palette: Palette;
}

/** The cursor gives an edge a soft band, and a symbol makes it bold, so both can show at once. */
export function Edge({ arrow, route, touchesCursor, palette }: EdgeProps): JSX.Element | null {
  const { points, headTip, tailTip } = route;
  const [first, ...rest] = points;
  const last = rest.at(-1);
  if (!first || !last) return null;
  const carries = arrow.carries || arrow.carriesBack;
  const color = (isActive: boolean): string =>
    isActive ? palette.active : touchesCursor ? palette.accent : palette.edge;
  const curve = { d: `M${pair(first)}C${rest.map(pair).join(" ")}`, fill: "none" };
  return (
    <g class={carries ? "edge carrying" : "edge"}>
      <title>{arrow.tooltip}</title>
      {touchesCursor && (
        <path class="band" {...curve} stroke={palette.accent} stroke-width={8} opacity={0.22} />
      )}
      <path class="line" {...curve} stroke={color(carries)} stroke-width={carries ? 2.6 : 1.1} />
      {tailTip && <path d={arrowhead(first, tailTip)} fill={color(arrow.carriesBack)} />}
      {headTip && <path d={arrowhead(last, headTip)} fill={color(arrow.carries)} />}
    </g>
  );
}

export function EdgeLabel(props: Omit<EdgeProps, "touchesCursor">): JSX.Element | null {
  const { arrow, route, palette } = props;
  if (!route.label) return null;
  const { x, y } = route.label;
  const firstBaseline = y - ((arrow.lines.length - 1) * LINE_HEIGHT) / 2 + 3.5;
  // The outline keeps it legible where an edge passes under it.
  const outline = { stroke: palette.background, "stroke-width": 4, "paint-order": "stroke" };
  return (
    <g class="label" text-anchor="middle" font-size={SMALL.size} stroke-linejoin="round">
      <title>{arrow.tooltip}</title>
      {arrow.lines.map(({ text, carried }, index) => (
        <text
          key={index}
          x={x}
          y={firstBaseline + index * LINE_HEIGHT}
          {...outline}
          {...(carried && { class: "carried", fill: palette.active, "font-weight": STRONG.weight })}
        >
          {text}
        </text>
      ))}
    </g>
  );
}

function arrowhead(base: Point, tip: Point): string {
  const [dx, dy] = [(tip.x - base.x) * 0.5, (tip.y - base.y) * 0.5];
  const wings = [
    { x: base.x - dy, y: base.y + dx },
    { x: base.x + dy, y: base.y - dx },
  ];
  return `M${[tip, ...wings].map(pair).join("L")}z`;
}

function pair({ x, y }: Point): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}
