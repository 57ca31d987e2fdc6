// The rows of a timing chart.

import type { Counterexample, Observation } from "../../src/protocol";

/** `values` has one entry for each moment. */
export type Signal = { name: string } & (
  | { kind: "input" | "output"; values: boolean[]; asserted?: boolean }
  | { kind: "states"; values: string[] }
);

/** All inputs, then what is emitted, in order of appearance so that a step moves no row. */
export function signalsOfSteps(inputs: string[], moments: Observation[]): Signal[] {
  return [...symbols("input", moments, inputs), ...symbols("output", moments)];
}

/** What the assertion names, the other inputs, the nodes that move, and what else they emit. */
export function signalsOfRun({ diagram, moments, symbols: named }: Counterexample): Signal[] {
  const asserted = named.map((name): Signal => ({
    name,
    kind: moments.some(({ inputs }) => inputs.includes(name)) ? "input" : "output",
    values: moments.map(({ inputs, outputs }) => inputs.includes(name) || outputs.includes(name)),
    asserted: true,
  }));
  const nodes = diagram.nodes.flatMap(({ name }, node): Signal[] => {
    const values = moments.map(({ states }) => states[node]?.state ?? "");
    return new Set(values).size > 1 ? [{ name, kind: "states", values }] : [];
  });
  const others = (kind: "input" | "output"): Signal[] =>
    symbols(kind, moments).filter(({ name }) => !named.includes(name));
  return [...asserted, ...others("input"), ...nodes, ...others("output")];
}

function symbols(kind: "input" | "output", moments: Observation[], first: string[] = []): Signal[] {
  const sets = moments.map(({ inputs, outputs }) => new Set(kind === "input" ? inputs : outputs));
  const names = new Set([...first, ...sets.flatMap((set) => [...set])]);
  return [...names].map((name) => ({ name, kind, values: sets.map((set) => set.has(name)) }));
}

/** The stretches in which a value stays the same. */
export function spansOf<T>(values: T[]): { value: T; start: number; end: number }[] {
  const spans: { value: T; start: number; end: number }[] = [];
  values.forEach((value, index) => {
    const last = spans.at(-1);
    if (last?.value === value) last.end++;
    else spans.push({ value, start: index, end: index + 1 });
  });
  return spans;
}
