// Turns a diagram into boxes and arrows with measured text, ready for layout.

import type { Diagram, NodeState } from "../../src/protocol";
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
  /** One box for each class. Unlike the quotient, it is still a picture of the arena as written. */
  folded: boolean;
  symbols: boolean;
}

export function defaultOptions({ nodes, edges, cut }: Diagram): Options {
  return { folded: nodes.length > MANY_NODES && !cut, symbols: edges.length <= FEW_LINKS };
}

export function canFold({ kind, nodes }: Diagram): boolean {
  return kind === "arena" && new Set(nodes.map((node) => node.class)).size < nodes.length;
}

export function figureOf(diagram: Diagram, options: Options, moment?: Moment): Figure {
  const folded = options.folded && canFold(diagram);
  const members = diagram.nodes.map((node, index): Member => {
    return { node, now: moment?.states[index], before: moment?.before?.[index] };
  });
  const groups = groupsOf(diagram.nodes.map((node, index) => (folded ? node.class : index)));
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
    groups: isArena ? groupsOf(boxes.map(({ node }) => node.class)) : [],
    edges: arrows.map(({ from, to, bothWays, label }) => ({ from, to, bothWays, label })),
    allowsGrid: isArena,
  };
}

/** The indices of equal keys, in order. */
function groupsOf(keys: number[]): number[][] {
  const groups = new Map<number, number[]>();
  keys.forEach((key, index) => groups.set(key, [...(groups.get(key) ?? []), index]));
  return [...groups.values()];
}
