import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";

import { SMALL, widthOf } from "../drawing/text";
import { count, printable } from "../words";
import { type Sheet, sheets } from "./sheet";
import { type Signal, spansOf } from "./signals";

const MAX_ROWS = 60;
/** Of a column, in pixels. */
const [LEAST_WIDTH, GREATEST_WIDTH] = [32, 84];

interface TimingChartProps {
  signals: Signal[];
  /** The number of the first column's moment. All else counts columns from 0. */
  firstMoment: number;
  columns: number;
  current: number;
  /** Whether the last column is a step that is yet to be taken. */
  hasPreview?: boolean;
  fault?: number;
  /** The column that follows the last. */
  loop?: number | null;
  onSelect: (column: number) => void;
}

/** A row for each signal and a column for each moment. To the keyboard, it is a slider. */
export function TimingChart(props: TimingChartProps): JSX.Element {
  const { signals, firstMoment, columns, current, hasPreview, fault, loop, onSelect } = props;
  const { rows, widths } = useMemo(() => {
    const shown = signals.slice(0, MAX_ROWS);
    return {
      rows: shown.map((signal) => (
        <Row key={`${signal.kind} ${signal.name}`} {...{ signal, columns }} />
      )),
      widths: widthsOf(shown, columns, firstMoment),
    };
  }, [signals, columns, firstMoment]);
  const over = (start: number, end = start + 1): Style => spanning(start, end, columns);
  const hasLoop = typeof loop === "number";

  const chart = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => scrollToCurrent(chart.current), [current, columns]);
  useLayoutEffect(() => {
    if (chart.current) sheets.set(chart.current, () => sheetOf(props));
  });
  const onKeyDown = (event: KeyboardEvent): void => {
    const last = columns - (hasPreview ? 2 : 1);
    const next = current < columns - 1 ? current + 1 : (loop ?? current);
    const targets = { ArrowLeft: Math.max(current - 1, 0), ArrowRight: next, Home: 0, End: last };
    if (!(event.key in targets)) return;
    event.preventDefault();
    onSelect(targets[event.key as keyof typeof targets]);
  };
  const onClick = ({ clientX, target }: MouseEvent): void => {
    const track = (target as Element).closest(".times, .signal")?.getBoundingClientRect();
    if (!track) return;
    const column = Math.floor((columns * (clientX - track.left)) / track.width);
    onSelect(Math.min(Math.max(column, 0), columns - 1));
  };

  return (
    <div
      ref={chart}
      class="chart"
      role="slider"
      tabindex={0}
      aria-label="The run as a timing chart"
      aria-valuemin={firstMoment}
      aria-valuemax={firstMoment + columns - 1}
      aria-valuenow={firstMoment + current}
      {...{ onKeyDown, onClick }}
    >
      <div class={hasLoop ? "rows looping" : "rows"} style={widths}>
        <div class="name corner">Step</div>
        <div class="times">
          {hasLoop && (
            <span class="loop" style={over(loop + 0.3, columns - 0.3)} title="Repeats for ever" />
          )}
          {Array.from({ length: columns }, (_, column) => (
            <span
              key={column}
              class={column === fault ? "time fault" : "time"}
              title={column === fault ? "The assertion is broken here" : undefined}
              aria-current={column === current}
            >
              <b>{titleOf(column, props)}</b>
            </span>
          ))}
        </div>
        {rows}
        <div class="marks" style={{ gridRow: `2 / span ${Math.max(rows.length, 1)}` }}>
          {hasLoop && <span class="repeated" style={over(loop, columns)} />}
          {fault !== undefined && fault >= 0 && <span class="fault" style={over(fault)} />}
          {hasPreview && <span class="preview" style={over(columns - 1)} />}
          <span class="now" style={over(current)} />
        </div>
      </div>
      {signals.length > MAX_ROWS && (
        <p class="legend">Left out: {count(signals.length - MAX_ROWS, "row")}</p>
      )}
    </div>
  );
}

function titleOf(column: number, { hasPreview, columns, firstMoment }: TimingChartProps): string {
  return hasPreview && column === columns - 1 ? "next" : String(firstMoment + column);
}

function sheetOf(props: TimingChartProps): Sheet {
  const { signals, columns: length, firstMoment, fault, loop } = props;
  const notes: string[] = [];
  if (fault !== undefined) notes.push(`The assertion is broken at step ${firstMoment + fault}.`);
  if (typeof loop === "number") notes.push(`Step ${firstMoment + loop} follows the last.`);
  const groups = Array.from({ length }, (_, at) => ({ title: titleOf(at, props), columns: 1 }));
  return { corner: "Step", groups, rows: signals, notes };
}

type Style = Record<string, string>;

function spanning(start: number, end: number, columns: number): Style {
  return { left: `${(100 * start) / columns}%`, width: `${(100 * (end - start)) / columns}%` };
}

function widthsOf(signals: Signal[], columns: number, firstMoment: number): Style {
  const states = new Set(signals.flatMap(({ kind, values }) => (kind === "states" ? values : [])));
  const needed = [...states, String(firstMoment + columns)].reduce(
    (most, text) => Math.max(most, widthOf(text, SMALL) + 12),
    LEAST_WIDTH,
  );
  return {
    "--least": `${columns * Math.min(needed, GREATEST_WIDTH)}px`,
    "--greatest": `${columns * (states.size > 0 ? GREATEST_WIDTH : 2 * LEAST_WIDTH)}px`,
  };
}

const ROLES = { input: "from outside", output: "emitted", states: "node" };

function Row({ signal, columns }: { signal: Signal; columns: number }): JSX.Element {
  const name = printable(signal.name);
  const emphasis = signal.kind !== "states" && signal.asserted ? " asserted" : "";
  return (
    <>
      <div class={`name ${signal.kind}${emphasis}`} title={`${name} (${ROLES[signal.kind]})`}>
        {name}
      </div>
      <div class={`signal ${signal.kind}`}>
        {spansOf<string | boolean>(signal.values).map(({ value, start, end }) => {
          const style = spanning(start, end, columns);
          return typeof value === "string" ? (
            <span key={start} class="state" style={style} title={printable(value)}>
              <span>{printable(value)}</span>
            </span>
          ) : (
            <span key={start} class={value ? "high" : "low"} style={style} />
          );
        })}
      </div>
    </>
  );
}

/** Sideways only, and with the column after it: `scrollIntoView` would also move the rows. */
export function scrollToCurrent(chart: HTMLElement | null): void {
  const [now, names] = [".now", ".corner"].map((part) =>
    chart?.querySelector(part)?.getBoundingClientRect(),
  );
  if (!chart || !now || !names) return;
  chart.style.setProperty("--names", `${names.width}px`);
  const right = chart.getBoundingClientRect().left + chart.clientWidth;
  const hiddenRight = Math.max(now.right + now.width + 12 - right, 0);
  chart.scrollLeft += Math.min(hiddenRight, now.left - names.right);
}
