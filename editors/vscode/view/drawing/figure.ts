// Turns a diagram into boxes and arrows with measured text, ready for layout.

import type { Diagram, DiagramNode, NodeState } from "../../src/protocol";
import type { Shape } from "../layout/types";
import { type Arrow, arrowsOf } from "./arrows";
import { type Box, boxOf, type Member } from "./boxes";

/** With more nodes than this, classes are folded; with more boxes, these leave out details. */
const MANY_NODES = 24;
/** Up to this many links, their symbols are no clutter. */
const FEW_LINKS = 12;

export interface Figure {
  diagram: Diagram;
  boxes: Box[];
  arrows: Arrow[];
  /** The box of the node that the cursor touches. */
  focus: number | null;
}

export interface Moment {
  states: NodeState[];
  /** The states one step earlier, to show what has changed. */
  before?: NodeState[] | undefined;
  activeEdges?: number[];
  activeSymbols?: string[][];
}

export interface Options {
  /** One box for each class or group in step. Unlike the quotient, it merges nothing. */
  folded: boolean;
  symbols: boolean;
}

export function defaultOptions({ nodes, edges, cut }: Diagram): Options {
  return { folded: nodes.length > MANY_NODES && !cut, symbols: edges.length <= FEW_LINKS };
}

export function canFold({ kind, nodes }: Diagram): boolean {
  return kind === "arena" && new Set(nodes.map(groupOf)).size < nodes.length;
}

export function figureOf(diagram: Diagram, options: Options, moment?: Moment): Figure {
  const folded = options.folded && canFold(diagram);
  const members = diagram.nodes.map((node, index): Member => {
    return { node, now: moment?.states[index], before: moment?.before?.[index] };
  });
  const groups = groupsOf(diagram.nodes.map((node, index) => (folded ? groupOf(node) : index)));
  const boxOfNode: number[] = [];
  groups.forEach((group, box) => group.forEach((node) => (boxOfNode[node] = box)));
  const compact = diagram.kind === "arena" && groups.length > MANY_NODES;
  const boxes = groups.flatMap((group) => {
    const [first, ...rest] = group.flatMap((node) => members[node] ?? []);
    return first ? boxOf([first, ...rest], compact) : [];
  });
  return {
    diagram,
    boxes,
    arrows: arrowsOf(diagram, { boxes, boxOfNode, symbols: options.symbols, ...moment }),
    focus: boxOfNode[diagram.focus ?? -1] ?? null,
  };
}

export function shapeOf({ diagram, boxes, arrows }: Figure): Shape {
  const isArena = diagram.kind === "arena";
  return {
    nodes: boxes.map(({ width, height }) => ({ width, height })),
    groups: isArena ? groupsOf(boxes.map(({ node }) => groupOf(node))) : [],
    edges: arrows.map(({ from, to, bothWays, label }) => ({ from, to, bothWays, label })),
    allowsGrid: isArena,
  };
}

/** The nodes in step with it, or else its class. */
function groupOf(node: DiagramNode): string | number {
  return node.inStep ?? node.class;
}

/** The indices of equal keys, in order. */
function groupsOf(keys: (string | number)[]): number[][] {
  const groups = new Map<string | number, number[]>();
  keys.forEach((key, index) => groups.set(key, [...(groups.get(key) ?? []), index]));
  return [...groups.values()];
}
