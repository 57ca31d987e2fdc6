import assert from "node:assert/strict";
import { test } from "node:test";

import { changeRun, emptyRun, type HandRun } from "../src/diagram/run";
import { Stepping } from "../src/diagram/stepping";
import type { Simulation } from "../src/protocol";

/** A closed arena that follows every run which supplies only these inputs. */
function answer({ taken }: HandRun, inputs: string[]): Simulation {
  const step = taken.findIndex((it) => it.inputs.some((name) => !inputs.includes(name))) + 1;
  return {
    diagram: { name: "A" },
    departure: step > 0 ? { step, reason: "there is no such input" } : null,
    names: { arenas: ["A"], symbols: inputs, nodes: [], states: [] },
  } as unknown as Simulation;
}

/** The inputs of the steps that were taken back, after the arena has had each list of inputs. */
async function aheadAfter(...texts: string[][]): Promise<string[][]> {
  const ahead = [["a"], ["b"], []].map((inputs) => ({ picks: [], inputs }));
  const stepping = new Stepping({ ...emptyRun("A"), ahead });
  let shown = emptyRun("A");
  for (const inputs of texts) {
    await stepping.picture((run) => {
      if (run.taken.length === 0) shown = run;
      return Promise.resolve(answer(run, inputs));
    });
  }
  return shown.ahead.map(({ inputs }) => inputs);
}

test("steps that were taken back follow one rename after another", async () => {
  assert.deepEqual(await aheadAfter(["a", "b"], ["b", "z"], ["c", "z"]), [["z"], ["c"], []]);
  assert.deepEqual(await aheadAfter(["a", "b"], ["b", "z"], ["b", "c", "z"]), [["z"], ["b"], []]);
});

test("they also follow a name that is deleted and typed anew", async () => {
  assert.deepEqual(await aheadAfter(["a", "b"], ["b"], ["b", "z"]), [["z"], ["b"], []]);
});

test("a step that is taken again on the quotient keeps the picks of merged nodes", () => {
  const merged = { node: "N", state: "tails" };
  const step = { picks: [{ node: "M", state: "heads" }, merged], inputs: [] };
  const run = { ...emptyRun("A"), start: [{ node: "N", state: "air" }], ahead: [step] };
  const quotient = {
    diagram: { quotient: true, nodes: [{ name: "M" }] },
    states: [{ state: "air" }],
    choices: [{ picked: 0, transitions: [{ to: "heads" }] }],
    next: { inputs: [] },
    switches: [],
  } as unknown as Simulation;
  const { start, taken } = changeRun(run, { type: "advance" }, quotient);
  assert.deepEqual(taken[0]?.picks, [merged, { node: "M", state: "heads" }]);
  assert.deepEqual(start, [...run.start, { node: "M", state: "air" }]);
});
