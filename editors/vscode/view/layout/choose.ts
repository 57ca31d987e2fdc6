import type { Viz } from "@viz-js/viz";

import { FEW_EDGES, layOutInRanks } from "./graphviz";
import { layOutOnGrid } from "./grid";
import type { Layout, LayoutRequest, Ranks, Size, Style } from "./types";

/** Past this many edges, ranks take longer than anyone waits. */
const MANY_EDGES = 150;

const USUAL: Ranks = { kind: "ranks", direction: "LR", inOrder: false };
const OTHERS: Ranks[] = [
  { kind: "ranks", direction: "TB", inOrder: false },
  { kind: "ranks", direction: "LR", inOrder: true },
  { kind: "ranks", direction: "TB", inOrder: true },
];

/** Scales: at the first no other style is tried, and at the second no grid and no change. */
const LARGE_ENOUGH = 1.15;
const READABLE = 0.7;
/** Below this scale, any clear gain is worth a grid. */
const TINY = 0.6;
const CLEARLY_LARGER = 1.1;
const FAR_LARGER = 1.3;

/** Ranks show best which way the edges go, so a grid is only for what they make too small. */
export function layOut(viz: Viz, { shape, style, room }: LayoutRequest): Layout {
  if (shape.allowsGrid && shape.edges.length > MANY_EDGES) return layOutOnGrid(shape, room);
  const scale = ({ width, height }: Size): number =>
    Math.min(room.width / width, room.height / height, LARGE_ENOUGH);
  const layOutIn = (style: Style): Layout =>
    style.kind === "grid" ? layOutOnGrid(shape, room) : layOutInRanks(viz, shape, style);
  const larger = (usual: Layout, other: Layout, factor: number): Layout =>
    scale(other) > scale(usual) * factor ? other : usual;

  const kept = style && layOutIn(style);
  if (kept && kept.style.kind === "ranks" && scale(kept) >= READABLE) return kept;
  let best = layOutIn(USUAL);
  for (const other of shape.edges.length > FEW_EDGES ? [] : OTHERS) {
    if (scale(best) < LARGE_ENOUGH) best = larger(best, layOutIn(other), CLEARLY_LARGER);
  }
  if (scale(best) >= READABLE && kept?.style.kind === "grid") return best;
  if (scale(best) < READABLE && shape.allowsGrid) {
    const gain = scale(best) < TINY ? CLEARLY_LARGER : FAR_LARGER;
    best = larger(best, layOutIn({ kind: "grid" }), gain);
  }
  return kept ? larger(kept, best, FAR_LARGER) : best;
}
