// Carries a run over renames. It compares names and not edits, so it does not matter whether one
// was renamed by a command, by hand, by an undo or on disk.

import type { Pick, RunNames } from "../protocol";
import type { HandRun, Step } from "./run";

type Renaming = (name: string) => string;

/** A run that is written in the names `before`, in the names `after`. */
export function renamed(run: HandRun, before: RunNames, after: RunNames): HandRun {
  const symbol = renaming(before.symbols, after.symbols);
  const [old, now] = [statesOfNodes(before), statesOfNodes(after)];
  const node = renaming([...old.keys()], [...now.keys()]);
  const states = new Map<string, Renaming>();
  const pick = ({ node: name, state, on }: Pick): Pick => {
    const own = states.get(name) ?? renaming(old.get(name) ?? [], now.get(node(name)) ?? []);
    states.set(name, own);
    return { node: node(name), state: own(state), ...(on && { on: on.map(symbol) }) };
  };
  const step = ({ picks, inputs }: Step): Step => ({
    picks: picks.map(pick),
    inputs: inputs.map(symbol),
  });
  return {
    arena: renaming(before.arenas, after.arenas)(run.arena),
    start: run.start.map(pick),
    taken: run.taken.map(step),
    ahead: run.ahead.map(step),
  };
}

/** If as many names have come as have gone, each takes the place of one, in order. */
function renaming(before: string[], after: string[]): Renaming {
  const [gone, come] = [without(before, after), without(after, before)];
  const successors = new Map(gone.length === come.length ? gone.map((it, n) => [it, come[n]]) : []);
  return (name) => successors.get(name) ?? name;
}

function without(names: string[], others: string[]): string[] {
  const excluded = new Set(others);
  return names.filter((name) => !excluded.has(name));
}

function statesOfNodes({ nodes, states }: RunNames): Map<string, string[]> {
  return new Map(nodes.map(({ name, machine }) => [name, states[machine] ?? []]));
}
