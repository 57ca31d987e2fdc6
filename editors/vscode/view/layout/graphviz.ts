import type { Graph, Viz } from "@viz-js/viz";

import type { Direction, Layout, LayoutRequest, Point, Route, Shape, Size } from "./types";

const POINTS_PER_INCH = 72;
/** Past this many edges, finding the prettiest layout takes longer than anyone waits. */
const MANY_EDGES = 150;

interface Output {
  bb: string;
  objects?: { name: string; pos: string }[];
  edges?: { id: string; pos?: string; lp?: string }[];
}

export function layOut(viz: Viz, { shape, direction, room }: LayoutRequest): Layout {
  const first = layOutTowards(viz, shape, direction ?? "LR");
  if (direction || shape.edges.length > MANY_EDGES) return first;
  const second = layOutTowards(viz, shape, "TB");
  const scale = ({ width, height }: Size): number =>
    Math.min(room.width / width, room.height / height, 1);
  return scale(second) > scale(first) * 1.1 ? second : first;
}

function layOutTowards(viz: Viz, shape: Shape, direction: Direction): Layout {
  const output = viz.renderJSON(graphOf(shape, direction), { yInvert: true }) as Output;
  const [left = 0, bottom = 0, right = 0, top = 0] = output.bb.split(",").map(Number);
  const layout: Layout = {
    direction,
    width: right - left,
    height: Math.abs(bottom - top),
    centers: [],
    routes: [],
  };
  for (const { name, pos } of output.objects ?? []) layout.centers[Number(name)] = pointOf(pos);
  for (const { id, pos, lp } of output.edges ?? []) layout.routes[Number(id)] = routeOf(pos, lp);
  return layout;
}

function graphOf({ nodes, edges }: Shape, direction: Direction): Graph {
  const hurry = { nslimit: 1, nslimit1: 1, mclimit: 0.2, splines: "line" };
  const isLabelled = edges.some(({ label }) => label);
  return {
    graphAttributes: {
      rankdir: direction,
      nodesep: direction === "LR" && !isLabelled ? 0.16 : 0.3,
      ranksep: isLabelled ? 0.4 : direction === "LR" ? 0.85 : 0.65,
      ...(edges.length > MANY_EDGES ? hurry : {}),
    },
    nodeAttributes: { shape: "box", fixedsize: true, label: "" },
    edgeAttributes: { arrowsize: 0.7 },
    nodes: nodes.map(({ width, height }, index) => ({
      name: String(index),
      attributes: { width: width / POINTS_PER_INCH, height: height / POINTS_PER_INCH },
    })),
    edges: edges.map(({ from, to, bothWays, label }, index) => ({
      tail: String(from),
      head: String(to),
      attributes: {
        id: index,
        dir: bothWays ? "both" : "forward",
        ...(label ? { label: { html: blank(label) } } : {}),
      },
    })),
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
