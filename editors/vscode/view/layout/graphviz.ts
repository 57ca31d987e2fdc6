import type { Graph, Viz } from "@viz-js/viz";

import type { Layout, Point, Ranks, Route, Shape, Size } from "./types";

const POINTS_PER_INCH = 72;
/** Up to this many, there is time to keep groups together and to try every style. */
export const FEW_EDGES = 60;

interface Output {
  bb: string;
  /** Nodes, and clusters, which have no position. */
  objects?: { name: string; pos?: string }[];
  edges?: { id: string; pos?: string; lp?: string }[];
}

export function layOutInRanks(viz: Viz, shape: Shape, style: Ranks): Layout {
  const output = viz.renderJSON(graphOf(shape, style), { yInvert: true }) as Output;
  const [left = 0, bottom = 0, right = 0, top = 0] = output.bb.split(",").map(Number);
  const layout: Layout = {
    style,
    width: right - left,
    height: Math.abs(bottom - top),
    centers: [],
    routes: [],
  };
  for (const { name, pos } of output.objects ?? []) {
    if (pos) layout.centers[Number(name)] = pointOf(pos);
  }
  for (const { id, pos, lp } of output.edges ?? []) layout.routes[Number(id)] = routeOf(pos, lp);
  return layout;
}

function graphOf({ nodes, groups, edges }: Shape, { direction, inOrder }: Ranks): Graph {
  const isLabelled = edges.some(({ label }) => label);
  const linked = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const boxes = nodes.map(({ width, height }, index) => ({
    name: String(index),
    attributes: { width: width / POINTS_PER_INCH, height: height / POINTS_PER_INCH },
  }));
  const clusters = (edges.length > FEW_EDGES ? [] : groups)
    .map((group) => group.filter((node) => linked.has(node)))
    .filter((group) => group.length > 1);
  return {
    graphAttributes: {
      rankdir: direction,
      nodesep: direction === "LR" && !isLabelled ? 0.17 : 0.3,
      ranksep: isLabelled ? 0.4 : direction === "LR" ? 0.85 : 0.65,
    },
    nodeAttributes: { shape: "box", fixedsize: true, label: "" },
    edgeAttributes: { arrowsize: 0.7 },
    // From left to right, Graphviz stacks unconnected parts from the bottom up.
    nodes:
      direction === "LR"
        ? [
            ...boxes.filter((_, node) => !linked.has(node)).reverse(),
            ...boxes.filter((_, node) => linked.has(node)),
          ]
        : boxes,
    subgraphs: clusters.map((cluster, index) => ({
      name: `cluster${index}`,
      graphAttributes: { margin: 0 },
      nodes: cluster.map((node) => ({ name: String(node) })),
    })),
    edges: edges.map(({ from, to, bothWays, label }, index) => {
      const isTurned = inOrder && from > to;
      return {
        tail: String(isTurned ? to : from),
        head: String(isTurned ? from : to),
        attributes: {
          id: index,
          dir: bothWays ? "both" : isTurned ? "back" : "forward",
          ...(label ? { label: { html: blank(label) } } : {}),
        },
      };
    }),
  };
}

/** An empty label that takes up room. */
function blank({ width, height }: Size): string {
  const size = `width="${Math.ceil(width)}" height="${Math.ceil(height)}"`;
  return `<table border="0" fixedsize="true" ${size}><tr><td></td></tr></table>`;
}

/** `spline` reads `s,x,y e,x,y x,y x,y …`, where the optional `s` and `e` are the arrows' tips. */
function routeOf(spline: string | undefined, label: string | undefined): Route {
  const route: Route = { points: [], tailTip: null, headTip: null, label: null };
  for (const word of spline?.split(" ") ?? []) {
    if (word.startsWith("s,")) route.tailTip = pointOf(word.slice(2));
    else if (word.startsWith("e,")) route.headTip = pointOf(word.slice(2));
    else route.points.push(pointOf(word));
  }
  if (label) route.label = pointOf(label);
  return route;
}

function pointOf(text: string): Point {
  const [x = 0, y = 0] = text.split(",").map(Number);
  return { x, y };
}
