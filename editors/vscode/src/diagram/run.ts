import type { Counterexample, Pick, Run } from "../protocol";
import type { RunChange } from "./messages";

export const EMPTY_RUN: Run = { start: [], steps: [], inputs: [], next: [], nextInputs: [] };

export function changeRun(run: Run, change: RunChange): Run {
  switch (change.type) {
    case "pickStart":
      return { ...EMPTY_RUN, start: withPick(run.start, change.pick), nextInputs: run.nextInputs };
    case "pickNext":
      return { ...run, next: withPick(run.next, change.pick) };
    case "setInputs":
      return { ...run, nextInputs: change.inputs };
    case "advance": {
      const [steps, inputs] = [
        [...run.steps, run.next],
        [...run.inputs, run.nextInputs],
      ];
      return { ...run, steps, inputs, next: [] };
    }
    case "back":
      return rewind(run, Math.max(run.steps.length - 1, 0));
    case "rewind":
      return rewind(run, change.to);
  }
}

/** The first step that is taken back stays picked, so that advancing takes it again. */
export function rewind(run: Run, to: number): Run {
  return {
    start: run.start,
    steps: run.steps.slice(0, to),
    inputs: run.inputs.slice(0, to),
    next: run.steps[to] ?? run.next,
    nextInputs: run.inputs[to] ?? run.nextInputs,
  };
}

/** A failing run for the stepper to take over. Its diagram and its moments must be whole. */
export function runOf({ diagram, moments }: Counterexample): Run {
  const [start = [], ...steps] = moments.map(({ states }) =>
    diagram.nodes.map(({ name }, node) => ({ node: name, state: states[node]?.state ?? "" })),
  );
  return { ...EMPTY_RUN, start, steps, inputs: moments.slice(1).map(({ inputs }) => inputs) };
}

function withPick(picks: Pick[], pick: Pick): Pick[] {
  return [...picks.filter(({ node }) => node !== pick.node), pick];
}
