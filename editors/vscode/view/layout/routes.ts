// Edges on a grid: straight where nothing is in the way, and else through the gaps between boxes.

import type { Point, Route, ShapeEdge, Size } from "./types";

const ARROW_LENGTH = 7;
const CLEARANCE = 6;
const MAX_LANE_WIDTH = 12;

/** A box, by its center. */
export interface Cell extends Point, Size {
  row: number;
}

export interface Grid {
  /** The largest. */
  box: Size;
  gap: Size;
  columns: number;
}

/** Where an edge runs vertically: out of a box, between two boxes, or into a box. */
interface Lane {
  x: number;
  enter: number;
  leave: number;
  /** Lanes with the same passage share its width, in the order of `toward`. */
  passage: string;
  width: number;
  toward: number;
}

export function routeEdges(edges: ShapeEdge[], cells: Cell[], grid: Grid): Route[] {
  const present = new Set(edges.map(({ from, to }) => `${from} ${to}`));
  const plans = edges.map(({ from, to }): { curve: Point[] } | { lanes: Lane[] } => {
    const [a, b] = [cells[from], cells[to]];
    if (!a || !b) return { curve: [] };
    if (a === b) return { curve: loop(a) };
    const curve = straight(a, b, cells, present.has(`${to} ${from}`));
    return curve ? { curve } : { lanes: lanesBetween(a, b, grid) };
  });
  spread(plans.flatMap((plan) => ("lanes" in plan ? plan.lanes : [])));
  return plans.map((plan, index) =>
    withArrows("curve" in plan ? plan.curve : along(plan.lanes, grid), edges[index]?.bothWays),
  );
}

function loop({ x, y, width }: Cell): Point[] {
  const [side, far] = [x + width / 2, x + width / 2 + 30];
  return [
    { x: side, y: y - 7 },
    { x: far, y: y - 16 },
    { x: far, y: y + 16 },
    { x: side, y: y + 7 },
  ];
}

/** `keepsRight` leaves room for the edge that goes the other way. */
function straight(a: Cell, b: Cell, cells: Cell[], keepsRight: boolean): Point[] | null {
  const aside = keepsRight ? CLEARANCE / Math.hypot(b.x - a.x, b.y - a.y) : 0;
  const [dx, dy] = [(a.y - b.y) * aside, (b.x - a.x) * aside];
  const [p, q] = [
    { x: a.x + dx, y: a.y + dy },
    { x: b.x + dx, y: b.y + dy },
  ];
  const isInTheWay = (cell: Cell): boolean => {
    const [enter, leave] = overlap(p, q, cell, CLEARANCE);
    return cell !== a && cell !== b && enter < leave;
  };
  if (cells.some(isInTheWay)) return null;
  const start = between(p, q, overlap(p, q, a, 0)[1]);
  return [start, ...lineTo(start, between(p, q, overlap(p, q, b, 0)[0]))];
}

/** The part of the way from `p` to `q` that is within `margin` of a box, as two fractions. */
function overlap(p: Point, q: Point, cell: Cell, margin: number): [number, number] {
  const span = (from: number, to: number, center: number, size: number): number[] =>
    [-1, 1].map((side) => (center + side * (size / 2 + margin) - from) / (to - from || 1e-9));
  const [xs, ys] = [span(p.x, q.x, cell.x, cell.width), span(p.y, q.y, cell.y, cell.height)];
  return [
    Math.max(0, Math.min(...xs), Math.min(...ys)),
    Math.min(1, Math.max(...xs), Math.max(...ys)),
  ];
}

function lanesBetween(a: Cell, b: Cell, { box, gap, columns }: Grid): Lane[] {
  // Within a row, an edge leaves downward and comes back upward.
  const out = b.row < a.row ? -1 : 1;
  const back = b.row > a.row ? -1 : 1;
  const port = (cell: Cell, side: number, toward: number): Lane => ({
    x: cell.x,
    enter: cell.y + (side * cell.height) / 2,
    leave: cell.y + side * (box.height / 2 + ARROW_LENGTH + 1),
    passage: `box ${cell.x} ${cell.y} ${side}`,
    width: cell.width - 4 * CLEARANCE,
    toward,
  });
  const lanes = [port(a, out, b.x)];
  for (let row = a.row + out; a.row !== b.row && row !== b.row; row += out) {
    const { x, y } = between(a, b, (row - a.row) / (b.row - a.row));
    const pitch = box.width + gap.width;
    const column = Math.min(Math.max(Math.round((x - gap.width / 2) / pitch), 0), columns);
    lanes.push({
      x: gap.width / 2 + column * pitch,
      enter: y - (out * box.height) / 2,
      leave: y + (out * box.height) / 2,
      passage: `gap ${row} ${column}`,
      width: gap.width - 2 * CLEARANCE,
      toward: x,
    });
  }
  const last = port(b, back, a.x);
  return [...lanes, { ...last, enter: last.leave, leave: last.enter }];
}

function spread(lanes: Lane[]): void {
  const passages = new Map<string, Lane[]>();
  for (const lane of lanes)
    passages.set(lane.passage, [...(passages.get(lane.passage) ?? []), lane]);
  for (const shared of passages.values()) {
    shared.sort((a, b) => a.toward - b.toward);
    shared.forEach((lane, index) => {
      const width = Math.min(lane.width / shared.length, MAX_LANE_WIDTH);
      lane.x += (index - (shared.length - 1) / 2) * width;
    });
  }
}

/** Each bend has its control points between two rows, so it stays there too. */
function along(lanes: Lane[], { gap }: Grid): Point[] {
  const points: Point[] = [];
  for (const { x, enter, leave } of lanes) {
    const last = points.at(-1);
    if (last) {
      const turnsBack = Math.abs(last.y - enter) < 1;
      const y = turnsBack ? enter + gap.height / 2 : (last.y + enter) / 2;
      points.push({ x: last.x, y }, { x, y });
    }
    points.push({ x, y: enter }, ...lineTo({ x, y: enter }, { x, y: leave }));
  }
  return points;
}

function withArrows(points: Point[], bothWays = false): Route {
  const headTip = shorten(points);
  const tailTip = bothWays ? shorten(points.reverse()) : null;
  return { points: bothWays ? points.reverse() : points, headTip, tailTip, label: null };
}

/** Takes the length of an arrowhead off the end of a curve, and gives where that ended. */
function shorten(points: Point[]): Point | null {
  const [previous, control, tip] = points.slice(-3);
  if (!previous || !control || !tip) return null;
  const length = Math.hypot(tip.x - control.x, tip.y - control.y);
  const base = between(tip, control, ARROW_LENGTH / length);
  const isShort = length < ARROW_LENGTH;
  points.splice(-3, 3, isShort ? base : previous, isShort ? base : control, base);
  return tip;
}

function lineTo(from: Point, to: Point): Point[] {
  return [between(from, to, 1 / 3), between(from, to, 2 / 3), to];
}

export function between(p: Point, q: Point, fraction: number): Point {
  return { x: p.x + (q.x - p.x) * fraction, y: p.y + (q.y - p.y) * fraction };
}
