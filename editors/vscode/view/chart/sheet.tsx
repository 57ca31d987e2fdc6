// A chart as plain SVG, for export.

import type { JSX } from "preact";

import { PAPER } from "../drawing/palette";
import { FAMILY, NORMAL, SMALL, widthOf } from "../drawing/text";
import { printable } from "../words";
import { type Signal, spansOf } from "./signals";

/** In pixels: a row's height and a column's least width, and the space between groups. */
const [CELL, GAP] = [20, 8];
const INK = { input: PAPER.accent, output: "#1a7f37", off: "#e4e7ea" };

export interface Sheet {
  corner: string;
  /** Each has a title above its columns. */
  groups: { title: string; columns: number }[];
  /** Each has a value for each column of each group. */
  rows: Signal[];
  /** Lines below the rows. */
  notes: string[];
}

/** How to get all that each chart on the page holds. */
export const sheets = new WeakMap<Element, () => Sheet>();

export function drawSheet(sheet: Sheet): { width: number; height: number; content: JSX.Element } {
  const { corner, groups, rows, notes } = sheet;
  const states = new Set(rows.flatMap((row) => (row.kind === "states" ? row.values : [])));
  const cell = Math.max(CELL, widest([...states, ...groups.map(({ title }) => title)], SMALL) + 8);
  const gap = groups.some(({ columns }) => columns > 1) ? GAP : 0;
  let [right, column] = [widest([corner, ...rows.map(({ name }) => name)], NORMAL) + GAP, 0];
  const placed = groups.map(({ title, columns }) => {
    const group = { title, columns, left: right, first: column };
    right += columns * cell + gap;
    column += columns;
    return group;
  });

  const text = (x: number, row: number, words: string, font = NORMAL): JSX.Element => (
    <text x={x} y={row * CELL + 14} font-size={font.size} text-anchor={x > 0 ? "middle" : "start"}>
      {printable(words)}
    </text>
  );
  const drawRow = (signal: Signal, index: number): JSX.Element => {
    const row = index + 1;
    const cells = placed.flatMap(({ left, first, columns }) =>
      signal.kind === "states"
        ? signal.values
            .slice(first, first + columns)
            .map((state, at) => text(left + (at + 0.5) * cell, row, state, SMALL))
        : spansOf(signal.values.slice(first, first + columns)).map(({ value, start, end }) => (
            <path
              class={value ? "on" : "off"}
              d={`M${left + start * cell + 1} ${(row + 0.5) * CELL}h${(end - start) * cell - 2}`}
              stroke={value ? INK[signal.kind] : INK.off}
            />
          )),
    );
    return (
      <g class="row" stroke-width={CELL - 4} stroke-dasharray={`${cell - 2} 2`}>
        {text(0, row, signal.name)}
        {cells}
      </g>
    );
  };
  return {
    width: Math.max(right, widest(notes, NORMAL)),
    height: (rows.length + notes.length + (notes.length > 0 ? 1.5 : 1)) * CELL,
    content: (
      <g class="sheet" font-family={FAMILY} fill={PAPER.text}>
        {text(0, 0, corner)}
        {placed.map(({ left, columns, title }) =>
          text(left + (columns * cell) / 2, 0, title, SMALL),
        )}
        {rows.map(drawRow)}
        {notes.map((note, index) => text(0, rows.length + index + 1.5, note))}
      </g>
    ),
  };
}

function widest(texts: string[], font: typeof NORMAL): number {
  return Math.ceil(texts.reduce((most, text) => Math.max(most, widthOf(printable(text), font)), 0));
}
