import assert from "node:assert/strict";
import { test } from "node:test";

import { renamed } from "../src/diagram/renaming";
import type { HandRun } from "../src/diagram/run";
import type { RunNames } from "../src/protocol";

function namesOf(symbols: string[], nodes: string[], states: string[]): RunNames {
  const all = nodes.map((name) => ({ name, machine: 0 }));
  return { arenas: ["A"], symbols, nodes: all, states: [states] };
}

function runWith(input: string, node: string, state: string): HandRun {
  const step = { picks: [{ node, state, on: [input] }], inputs: [input] };
  return { arena: "A", start: [{ node, state }], taken: [step], ahead: [step] };
}

const BEFORE = namesOf(["a", "b"], ["M", "N"], ["s", "t"]);

test("a run takes new names, even several at once", () => {
  const after = namesOf(["b", "z"], ["P", "Q"], ["s", "u"]);
  assert.deepEqual(renamed(runWith("a", "N", "t"), BEFORE, after), runWith("z", "Q", "u"));
});

test("what is removed, added or moved is not renamed", () => {
  const run = runWith("a", "M", "s");
  for (const after of [
    namesOf(["b"], ["N"], ["t"]),
    namesOf(["0", "a", "b"], ["L", "M", "N"], ["r", "s", "t"]),
    namesOf(["a", "b"], ["N", "M"], ["t", "s"]),
    namesOf(["b", "y", "z"], ["K", "L", "N"], ["q", "r", "t"]),
  ]) {
    assert.deepEqual(renamed(run, BEFORE, after), run);
  }
});
