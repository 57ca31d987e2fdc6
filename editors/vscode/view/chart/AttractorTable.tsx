import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";

import type { Attractors } from "../../src/protocol";
import { printable } from "../words";
import { type Sheet, sheets } from "./sheet";
import { spansOf } from "./signals";
import { scrollToCurrent } from "./TimingChart";

/** In pixels: a state's column, and the space between two attractors. */
const [CELL, GAP] = [20, 8];

interface AttractorTableProps {
  result: Attractors;
  /** Whether to leave out the symbols that are emitted in every listed state, or in none. */
  onlyVarying: boolean;
  chosen: number;
  at: number;
  /** Without a moment, the attractor is to be played. */
  onSelect: (attractor: number, moment?: number) => void;
}

/** A row for each symbol, and a column for each state of each attractor. */
export function AttractorTable(props: AttractorTableProps): JSX.Element {
  const { result, onlyVarying, chosen, at, onSelect } = props;
  const { attractors } = result;
  const widths = attractors.map(({ moments }) => moments.length * CELL);
  let width = 0;
  const lefts = widths.map((own) => (width += own + GAP) - own - GAP);
  const symbols = useMemo(() => symbolRows(result, onlyVarying), [result, onlyVarying]);
  const rows = useMemo(() => symbols.map((row) => drawRow(row, lefts)), [symbols]);
  const table = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (table.current) sheets.set(table.current, () => sheetOf(result, symbols));
  }, [symbols]);
  useLayoutEffect(() => scrollToCurrent(table.current), [chosen, at]);
  const onClick = ({ clientX, target }: MouseEvent): void => {
    const x = clientX - ((target as Element).closest(".signal")?.getBoundingClientRect().x ?? NaN);
    const attractor = lefts.findLastIndex((left) => left <= x);
    const moment = Math.floor((x - (lefts[attractor] ?? 0)) / CELL);
    if (attractor >= 0) onSelect(attractor, attractor === chosen ? moment : undefined);
  };
  return (
    <div ref={table} class="chart attractors" onClick={onClick}>
      <div class="rows" style={{ "--least": `${width}px`, "--greatest": `${width}px` }}>
        <div class="name corner">Attractor</div>
        <div class="times">
          {attractors.map(({ summary }, index) => (
            <button
              key={index}
              type="button"
              title={printable(summary)}
              aria-pressed={index === chosen}
              style={{ width: `${widths[index] ?? 0}px`, marginRight: `${GAP}px` }}
              onClick={() => onSelect(index)}
            >
              {index + 1}
            </button>
          ))}
        </div>
        {rows}
        <div class="marks" style={{ gridRow: `2 / span ${Math.max(rows.length, 1)}` }}>
          <span class="now" style={{ left: `${(lefts[chosen] ?? 0) + at * CELL}px` }} />
        </div>
      </div>
    </div>
  );
}

interface SymbolRow {
  symbol: string;
  /** Whether it is emitted, for each state of each attractor. */
  emitted: boolean[][];
}

function symbolRows(result: Attractors, onlyVarying: boolean): SymbolRow[] {
  const { attractors, symbols, allSymbols = symbols } = result;
  const outputs = attractors.map(({ moments }) => moments.map((m) => new Set(m.outputs)));
  return allSymbols
    .map((symbol) => ({
      symbol,
      emitted: outputs.map((states) => states.map((set) => set.has(symbol))),
    }))
    .filter(({ emitted }) => !onlyVarying || new Set(emitted.flat()).size > 1);
}

/** A row is two paths, since a table may have a million cells. Dashes cut them into squares. */
function drawRow({ symbol, emitted }: SymbolRow, lefts: number[]): JSX.Element {
  const paths = { on: "", off: "" };
  emitted.forEach((states, attractor) => {
    for (const { value, start, end } of spansOf(states)) {
      const left = (lefts[attractor] ?? 0) + start * CELL + 1;
      paths[value ? "on" : "off"] += `M${left} ${CELL / 2}h${(end - start) * CELL - 2}`;
    }
  });
  const name = printable(symbol);
  return (
    <div key={symbol} class="row">
      <div class="name" title={name}>
        {name}
      </div>
      <svg class="signal" height={CELL} stroke-dasharray={`${CELL - 2} 2`} aria-hidden="true">
        <path class="off" d={paths.off} />
        <path class="on" d={paths.on} />
      </svg>
    </div>
  );
}

function sheetOf({ attractors, note }: Attractors, rows: SymbolRow[]): Sheet {
  const summaries = attractors.map(({ summary, size, moments: { length } }, index) => {
    const cut = size === String(length) ? "" : ` (the first ${length} states are shown)`;
    return `${index + 1}: ${summary}${cut}`;
  });
  return {
    corner: "Attractor",
    groups: attractors.map(({ moments }, n) => ({ title: `${n + 1}`, columns: moments.length })),
    rows: rows.map(({ symbol, emitted }) => ({
      name: symbol,
      kind: "output",
      values: emitted.flat(),
    })),
    notes: note ? [...summaries, note] : summaries,
  };
}
