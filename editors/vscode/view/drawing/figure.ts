// Turns a diagram into boxes and arrows with measured text, ready for layout.

import type { Diagram, DiagramNode, NodeState } from "../../src/protocol";
import type { Shape, Size } from "../layout/types";
import { count, list, printable, set } from "../words";
import { fitted, type Font, NORMAL, SMALL, TITLE, widthOf } from "./text";

export const LINE_HEIGHT = 15;
export const PADDING = 9;
const MAX_TEXT_WIDTH = 210;
/** While stepping, a box keeps its size whichever state it shows, so that nothing moves. */
const STATE_WIDTH = 112;

export interface Figure {
  diagram: Diagram;
  boxes: Box[];
  arrows: Arrow[];
}

export interface Box extends Size {
  node: DiagramNode;
  badgeWidth: number;
  lines: Line[];
  tooltip: string;
}

export interface Line {
  text: string;
  font: Font;
}

export interface Arrow {
  from: number;
  to: number;
  bothWays: boolean;
  active: boolean;
  lines: string[];
  tooltip: string;
}

export interface Moment {
  states: NodeState[];
  activeEdges: number[];
}

export function figureOf(diagram: Diagram, moment?: Moment): Figure {
  return {
    diagram,
    boxes: diagram.nodes.map((node, index) => boxOf(node, moment?.states[index])),
    arrows: arrowsOf(diagram, new Set(moment?.activeEdges)),
  };
}

export function shapeOf({ diagram, boxes, arrows }: Figure): Shape {
  const classes = new Map<number, number[]>();
  boxes.forEach(({ node }, index) =>
    classes.set(node.class, [...(classes.get(node.class) ?? []), index]),
  );
  const labelSize = (lines: string[]): Size => ({
    width: Math.max(...lines.map((line) => widthOf(line, SMALL))) + 8,
    height: lines.length * LINE_HEIGHT,
  });
  return {
    nodes: boxes.map(({ width, height }) => ({ width, height })),
    groups: diagram.kind === "arena" ? [...classes.values()] : [],
    edges: arrows.map(({ from, to, bothWays, lines }) => {
      return { from, to, bothWays, label: lines.length > 0 ? labelSize(lines) : null };
    }),
  };
}

function boxOf(node: DiagramNode, now: NodeState | undefined): Box {
  const names = list([node.name, ...node.merged], node.mergedCount + 1);
  const lines = [line(titleOf(node, names), TITLE, MAX_TEXT_WIDTH)];
  if (!now && node.detail !== "") lines.push(line(node.detail, SMALL, MAX_TEXT_WIDTH));
  if (node.omittedEdges > 0)
    lines.push({ text: `+${count(node.omittedEdges, "edge")}`, font: SMALL });
  let room = Math.max(
    now ? STATE_WIDTH : 24,
    ...lines.map(({ text, font }) => widthOf(text, font)),
  );
  room = Math.ceil(room);
  if (now) lines.splice(1, 0, line(`${now.state} ${set(now.outputs)}`, NORMAL, room));

  const badgeWidth = Math.ceil(widthOf(String(node.class), NORMAL)) + 14;
  const facts = [
    names,
    printable(node.detail),
    `Class ${node.class}`,
    node.initial && "Initial state",
    node.unreachable && "Unreachable",
    now && `In state ${printable(now.state)}, emits ${set(now.outputs)}`,
    node.omittedEdges > 0 && `${count(node.omittedEdges, "edge")} not shown`,
  ];
  return {
    node,
    badgeWidth,
    lines,
    width: badgeWidth + room + 2 * PADDING,
    height: Math.max(lines.length * LINE_HEIGHT + 10, 32),
    tooltip: facts.filter(Boolean).join("\n"),
  };
}

function titleOf({ name, mergedCount }: DiagramNode, names: string): string {
  const fits = mergedCount === 0 || widthOf(names, TITLE) <= MAX_TEXT_WIDTH;
  return fits
    ? names
    : `${fitted(name, TITLE, MAX_TEXT_WIDTH / 2)} +${mergedCount.toLocaleString("en")}`;
}

function line(text: string, font: Font, room: number): Line {
  return { text: fitted(text, font, room), font };
}

/** Two nodes of an arena that link to each other share an arrow. */
function arrowsOf({ kind, nodes, edges }: Diagram, active: Set<number>): Arrow[] {
  const arrows = new Map<string, Arrow>();
  const nameOf = (node: number): string => printable(nodes[node]?.name ?? "");

  edges.forEach(({ from, to, labels }, index) => {
    const opposite = kind === "arena" ? arrows.get(`${to} ${from}`) : undefined;
    const ends = `${nameOf(from)} ${opposite ? "↔" : "→"} ${nameOf(to)}`;
    arrows.set(opposite ? `${to} ${from}` : `${from} ${to}`, {
      from: opposite?.from ?? from,
      to: opposite?.to ?? to,
      bothWays: opposite !== undefined,
      active: active.has(index) || opposite?.active === true,
      lines: labels.map((label) => fitted(label, SMALL, MAX_TEXT_WIDTH)),
      tooltip: [ends, ...labels].join("\n"),
    });
  });
  return [...arrows.values()];
}
