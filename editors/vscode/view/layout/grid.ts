// Puts nodes on a grid of the room's shape. Graphviz cannot: its ranks never wrap, and its router
// for given positions takes many seconds on a few hundred edges.

import { placeLabels } from "./labels";
import { type Cell, routeEdges } from "./routes";
import type { Layout, Point, Shape, Size } from "./types";

const MIN_GAP: Size = { width: 36, height: 40 };
const LABEL_MARGIN = 26;
const SWAPS_PER_NODE = 1500;
/** Beside the pull of an edge, which is 1. It keeps unlinked nodes in order of declaration. */
const PULL_OF_ORDER = 0.02;

export function layOutOnGrid(shape: Shape, room: Size): Layout {
  const box = largest(shape.nodes);
  const label = largest(shape.edges.flatMap(({ label }) => label ?? []));
  const gap = {
    width: Math.max(MIN_GAP.width, label.width + LABEL_MARGIN),
    height: Math.max(MIN_GAP.height, label.height + LABEL_MARGIN),
  };
  const pitch = { width: box.width + gap.width, height: box.height + gap.height };
  const columns = bestColumns(shape.nodes.length, pitch, room);
  const rows = Math.ceil(shape.nodes.length / columns);
  const centerOf = (cell: number): Point => ({
    x: gap.width / 2 + ((cell % columns) + 0.5) * pitch.width,
    y: (Math.floor(cell / columns) + 0.5) * pitch.height,
  });
  const places = arrange(
    shape,
    Array.from({ length: rows * columns }, (_, n) => centerOf(n)),
  );
  const cells = shape.nodes.map((size, node): Cell => {
    const place = places[node] ?? 0;
    return { ...size, ...centerOf(place), row: Math.floor(place / columns) };
  });
  const routes = routeEdges(shape.edges, cells, { box, gap, columns });
  placeLabels(shape.edges, routes, cells);
  return {
    style: { kind: "grid" },
    width: columns * pitch.width + gap.width,
    height: rows * pitch.height + gap.height / 2,
    centers: cells.map(({ x, y }) => ({ x, y })),
    routes,
  };
}

function largest(sizes: Size[]): Size {
  return {
    width: Math.max(0, ...sizes.map(({ width }) => width)),
    height: Math.max(0, ...sizes.map(({ height }) => height)),
  };
}

function bestColumns(count: number, pitch: Size, room: Size): number {
  const scale = (columns: number): number =>
    Math.min(
      room.width / (columns * pitch.width),
      room.height / (Math.ceil(count / columns) * pitch.height),
    );
  let best = 1;
  for (let columns = 2; columns <= count; columns++) {
    if (scale(columns) > scale(best)) best = columns;
  }
  return best;
}

/** A place for each node such that edges are short, by simulated annealing with a fixed seed. */
function arrange({ nodes, edges }: Shape, places: Point[]): number[] {
  const neighbors = nodes.map((): number[] => []);
  for (const { from, to } of edges) {
    neighbors[from]?.push(to);
    neighbors[to]?.push(from);
  }
  // Those past the last node stand for the empty places.
  const placeOf = places.map((_, index) => index);
  const distance = (a = 0, b = 0): number => {
    const [p, q] = [places[a], places[b]];
    return p && q ? Math.sqrt((p.x - q.x) ** 2 + (p.y - q.y) ** 2) : 0;
  };
  const cost = (node: number): number => {
    let sum = PULL_OF_ORDER * distance(placeOf[node], node);
    for (const other of neighbors[node] ?? []) sum += distance(placeOf[node], placeOf[other]);
    return sum;
  };
  const swap = (a: number, b: number): void => {
    [placeOf[a], placeOf[b]] = [placeOf[b] ?? 0, placeOf[a] ?? 0];
  };

  let seed = 1;
  const random = (): number => (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;
  const swaps = edges.length > 0 ? SWAPS_PER_NODE * nodes.length : 0;
  for (let done = 0; done < swaps; done++) {
    const temperature = distance(0, 1) * (1 - done / swaps) ** 3;
    const [a, b] = [Math.floor(random() * nodes.length), Math.floor(random() * places.length)];
    const before = cost(a) + cost(b);
    swap(a, b);
    if (cost(a) + cost(b) - before > -temperature * Math.log(random())) swap(a, b);
  }
  return placeOf;
}
