import type { Counterexample, Pick, Run, Simulation } from "../protocol";
import type { RunChange } from "./messages";

export interface Step {
  picks: Pick[];
  inputs: string[];
}

/** A run made by hand. Each step holds all that the user saw, so that an edit cannot alter it. */
export interface HandRun {
  arena: string;
  start: Pick[];
  taken: Step[];
  /** The next step, and those that followed it before the user went back. Never empty. */
  ahead: Step[];
}

const UNPICKED: Step = { picks: [], inputs: [] };

export function emptyRun(arena: string): HandRun {
  return { arena, start: [], taken: [], ahead: [UNPICKED] };
}

/** `shown` is the server's answer for `run`. */
export function changeRun(run: HandRun, change: RunChange, shown: Simulation): HandRun {
  const [next = UNPICKED] = run.ahead;
  switch (change.type) {
    case "pickStart": {
      const start = withPicks(run.start, [change.pick]);
      return { ...run, start, taken: [], ahead: [{ ...next, picks: [] }] };
    }
    case "pickNext":
      return { ...run, ahead: [{ ...next, picks: withPicks(next.picks, [change.pick]) }] };
    case "setInputs":
      return { ...run, ahead: [{ ...next, inputs: change.inputs }] };
    case "advance":
      return advance(run, shown);
    case "back":
      return rewind(run, Math.max(shown.history.length - 2, 0));
    case "rewind":
      return rewind(run, change.to);
  }
}

function advance(run: HandRun, { diagram, states, choices, next, switches }: Simulation): HandRun {
  if (!next) return run;
  const [wanted = UNPICKED, ...later] = run.ahead;
  // Of nodes that are cut from the diagram or merged away, only earlier picks are known.
  const recorded = (earlier: Pick[], stateOf: (node: number) => Omit<Pick, "node">): Pick[] =>
    withPicks(
      diagram.cut || diagram.quotient ? earlier : [],
      diagram.nodes.map(({ name }, node) => ({ node: name, ...stateOf(node) })),
    );
  const start =
    run.taken.length > 0
      ? run.start
      : recorded(run.start, (node) => ({ state: states[node]?.state ?? "" }));
  const picks = recorded(wanted.picks, (node) => {
    const { to = "", on = [] } = choices[node]?.transitions[choices[node].picked ?? 0] ?? {};
    return switches ? { state: to } : { state: to, on };
  });
  return {
    ...run,
    start,
    taken: [...run.taken, { picks, inputs: switches ? next.inputs : [] }],
    ahead: later.length > 0 ? later : [{ ...wanted, picks: [] }],
  };
}

/** The steps that are taken back stay, so that advancing takes them again. */
export function rewind(run: HandRun, to: number): HandRun {
  return { ...run, taken: run.taken.slice(0, to), ahead: [...run.taken.slice(to), ...run.ahead] };
}

/** With all the steps taken again that were taken back. */
export function unwound(run: HandRun): HandRun {
  return { ...run, taken: [...run.taken, ...run.ahead.slice(0, -1)], ahead: run.ahead.slice(-1) };
}

/** A failing run for the stepper to take over. Its diagram and its moments must be whole. */
export function runOf({ diagram, moments }: Counterexample): HandRun {
  const [start = UNPICKED, ...taken] = moments.map(({ states, inputs }) => ({
    picks: diagram.nodes.map(({ name }, node) => ({
      node: name,
      state: states[node]?.state ?? "",
    })),
    inputs,
  }));
  return { ...emptyRun(diagram.name), start: start.picks, taken };
}

export function requestOf({ start, taken, ahead: [next = UNPICKED] }: HandRun): Run {
  return {
    start,
    steps: taken.map(({ picks }) => picks),
    inputs: taken.map(({ inputs }) => inputs),
    next: next.picks,
    nextInputs: next.inputs,
  };
}

function withPicks(old: Pick[], picks: Pick[]): Pick[] {
  const picked = new Set(picks.map(({ node }) => node));
  return [...old.filter(({ node }) => !picked.has(node)), ...picks];
}
