import type { Diagram } from "../../src/protocol";
import type { ShapeEdge, Size } from "../layout/types";
import { printable, set } from "../words";
import type { Box } from "./boxes";
import { fitted, LINE_HEIGHT, MAX_TEXT_WIDTH, SMALL, STRONG, widthOf } from "./text";

const MAX_SYMBOL_LINES = 3;
const MAX_SYMBOL_WIDTH = 110;

export interface Arrow extends ShapeEdge {
  /** Whether a symbol is heard along it in the next step, and whether one is the other way. */
  carries: boolean;
  carriesBack: boolean;
  lines: { text: string; carried: boolean }[];
  tooltip: string;
}

interface Context {
  boxes: Box[];
  boxOfNode: number[];
  symbols: boolean;
  activeEdges?: number[];
  activeSymbols?: string[][];
}

/** All edges from one box to another. */
interface Bundle {
  from: number;
  to: number;
  labels: string[];
  symbols: Set<string>;
  carries: boolean;
  carried: Set<string>;
}

export function arrowsOf(diagram: Diagram, context: Context): Arrow[] {
  const bundles = bundlesOf(diagram, context);
  // Two boxes that link to each other share an arrow, unless each way needs its own label.
  const shares = diagram.kind === "arena" && !context.symbols;
  const arrows: Arrow[] = [];
  for (const bundle of bundles.values()) {
    const { from, to, carries } = bundle;
    const back = shares && from !== to ? bundles.get(`${to} ${from}`) : undefined;
    if (back) bundles.delete(`${to} ${from}`);
    arrows.push({
      from,
      to,
      bothWays: back !== undefined,
      carries,
      carriesBack: back?.carries ?? false,
      ...(context.symbols && diagram.kind === "arena" ? symbolLabel(bundle) : plainLabel(bundle)),
      tooltip: (back ? [bundle, back] : [bundle]).map((way) => describe(way, context)).join("\n"),
    });
  }
  return arrows;
}

function bundlesOf({ edges }: Diagram, context: Context): Map<string, Bundle> {
  const { boxOfNode, activeEdges = [], activeSymbols = [] } = context;
  const heard = new Map(activeEdges.map((edge, index) => [edge, activeSymbols[index] ?? []]));
  const bundles = new Map<string, Bundle>();
  edges.forEach(({ labels, symbols = [], ...ends }, index) => {
    const [from, to] = [boxOfNode[ends.from] ?? 0, boxOfNode[ends.to] ?? 0];
    const known = bundles.get(`${from} ${to}`);
    bundles.set(`${from} ${to}`, {
      from,
      to,
      labels,
      symbols: new Set([...(known?.symbols ?? []), ...symbols]),
      carries: heard.has(index) || known?.carries === true,
      carried: new Set([...(known?.carried ?? []), ...(heard.get(index) ?? [])]),
    });
  });
  return bundles;
}

type Label = Pick<Arrow, "lines" | "label">;

function plainLabel({ labels }: Bundle): Label {
  const texts = labels.map((label) => fitted(label, SMALL, MAX_TEXT_WIDTH));
  const widths = texts.map((text) => widthOf(text, SMALL));
  return {
    lines: texts.map((text) => ({ text, carried: false })),
    label: sizeOf(widths, texts.length),
  };
}

/** Its size does not depend on what is carried, so that a step moves nothing. */
function symbolLabel({ symbols, carried }: Bundle): Label {
  const text = (symbol: string): string => fitted(symbol, STRONG, MAX_SYMBOL_WIDTH);
  const widths = [...symbols].map((symbol) => widthOf(text(symbol), STRONG));
  const isCut = symbols.size > MAX_SYMBOL_LINES;
  const shown = isCut
    ? [...new Set([...carried, ...symbols])].slice(0, MAX_SYMBOL_LINES - 1)
    : [...symbols];
  const lines = shown.map((symbol) => ({ text: text(symbol), carried: carried.has(symbol) }));
  if (isCut) lines.push({ text: "…", carried: carried.size > shown.length });
  return { lines, label: sizeOf(widths, lines.length) };
}

function sizeOf(widths: number[], lines: number): Size | null {
  return lines > 0 ? { width: Math.max(...widths) + 8, height: lines * LINE_HEIGHT } : null;
}

function describe({ from, to, labels, symbols, carried }: Bundle, { boxes }: Context): string {
  const facts = [
    `${boxes[from]?.title ?? ""} → ${boxes[to]?.title ?? ""}`,
    symbols.size > 0 && ` can carry ${set([...symbols])}`,
    carried.size > 0 && `, and now carries ${set([...carried])}`,
  ];
  return [facts.filter(Boolean).join(""), ...labels.map(printable)].join("\n");
}
