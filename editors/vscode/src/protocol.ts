// The server's requests beyond standard LSP. docs/dev/protocol.md describes each field.

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Diagram {
  kind: "arena" | "machine";
  name: string;
  range: Range;
  summary: string;
  quotient: boolean;
  reducible: boolean;
  /** Absent from a server of version 0.1, as are all optional fields of results. */
  closed?: boolean;
  nodes: DiagramNode[];
  edges: DiagramEdge[];
  focus: number | null;
  cut: { center: number; omittedNodes: number; omittedEdges: number } | null;
}

export interface DiagramNode {
  name: string;
  detail: string;
  range: Range;
  class: number;
  inStep?: string | null;
  merged: string[];
  mergedCount: number;
  initial: boolean;
  unreachable: boolean;
  omittedEdges: number;
}

export interface DiagramEdge {
  from: number;
  to: number;
  labels: string[];
  symbols?: string[];
}

/** The error that keeps a declaration from being drawn. */
export interface Broken {
  error: { message: string; range: Range };
}

export type Verdict = "preserved" | "changed" | "unverified";

export interface Pick {
  node: string;
  state: string;
  on?: string[];
}

export interface Run {
  start: Pick[];
  steps: Pick[][];
  next: Pick[];
  inputs: string[][];
  nextInputs: string[];
}

/** What an arena reads from outside in a step, and what it emits afterwards. */
export interface Observation {
  inputs: string[];
  outputs: string[];
}

export interface NodeState {
  state: string;
  outputs: string[];
}

export interface NodeChoices {
  starts: string[];
  transitions: { to: string; on: string[]; outside: string[]; guard?: string }[];
  picked: number | null;
}

export interface Simulation {
  diagram: Diagram;
  history: Observation[];
  states: NodeState[];
  choices: NodeChoices[];
  activeEdges: number[];
  activeSymbols?: string[][];
  next: Observation | null;
  stuck: string[];
  switches?: InputSwitch[] | null;
  departure?: { step: number; reason: string } | null;
  names?: RunNames | null;
}

export interface RunNames {
  arenas: string[];
  symbols: string[];
  nodes: { name: string; machine: number }[];
  states: string[][];
}

export interface InputSwitch {
  name: string;
  on: boolean;
  flipped: string[] | null;
}

export interface Assertion {
  arena: string;
  text: string;
  range: Range;
  verdict: "holds" | "fails" | "unverified";
  caveat?: string | null;
}

export interface RunMoment extends Observation {
  states: NodeState[];
}

/** The run of a failing assertion. */
export interface Counterexample {
  title: string;
  range: Range;
  conclusion: string;
  diagram: Diagram;
  moments: RunMoment[];
  firstMoment: number;
  loop: number | null;
  fault: number;
  stuck: boolean;
  symbols: string[];
}

export interface Attractors {
  title: string;
  note: string | null;
  diagram: Diagram;
  symbols: string[];
  allSymbols?: string[];
  attractors: { summary: string; size: string; cycle: boolean; moments: RunMoment[] }[];
}

export interface Witness {
  title: string;
  lines: string[];
  cause: string | null;
  kind: "run" | "formula";
  conclusion: string;
  instead?: string | null;
  firstStep: number;
  steps: Observation[];
  sides: [WitnessSide, WitnessSide];
}

export interface WitnessSide {
  label: string;
  diagram: Diagram;
  able: boolean;
  states: NodeState[][];
  instead?: { observation: Observation; states: NodeState[] } | null;
}

export interface At {
  textDocument: { uri: string };
  position: Position;
}

type Search = At & { errors: true };

export interface Requests {
  "arena/diagram": {
    params: At & { fallback: Position | undefined; quotient: boolean };
    result: Diagram | Broken | null;
  };
  "arena/verdict": { params: At; result: { verdict: Verdict } | null };
  "arena/step": {
    params: At & {
      arena: string;
      focus: Position;
      quotient: boolean;
      run: Run & { prefer: "links" };
    };
    result: Simulation | Broken | null;
  };
  "arena/witness": { params: Search; result: Witness | Broken | null };
  "arena/assertions": { params: Omit<At, "position">; result: { assertions: Assertion[] } | null };
  "arena/attractors": { params: Search; result: Attractors | Broken | null };
  "arena/run": { params: Search; result: Counterexample | Broken | null };
}
