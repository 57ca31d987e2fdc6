import type { Pick, Run } from "../protocol";
import type { RunChange } from "./messages";

export const EMPTY_RUN: Run = { start: [], steps: [], next: [] };

export function changeRun(run: Run, change: RunChange): Run {
  switch (change.type) {
    case "pickStart":
      return { start: withPick(run.start, change.pick), steps: [], next: [] };
    case "pickNext":
      return { ...run, next: withPick(run.next, change.pick) };
    case "advance":
      return { ...run, steps: [...run.steps, run.next], next: [] };
    case "back":
      return rewind(run, Math.max(run.steps.length - 1, 0));
    case "rewind":
      return rewind(run, change.to);
  }
}

/** The first step that is taken back stays picked, so that advancing takes it again. */
export function rewind(run: Run, to: number): Run {
  return { ...run, steps: run.steps.slice(0, to), next: run.steps[to] ?? run.next };
}

function withPick(picks: Pick[], pick: Pick): Pick[] {
  return [...picks.filter(({ node }) => node !== pick.node), pick];
}
