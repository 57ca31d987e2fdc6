// What the extension and its webview say to each other.

import type {
  Assertion,
  Attractors,
  Counterexample,
  Diagram,
  Pick,
  Range,
  Simulation,
  Verdict,
  Witness,
} from "../protocol";

export type Picture =
  | { mode: "diagram"; diagram: Diagram }
  /** `steps` counts those of the user's run, even if the arena halts before its end. */
  | { mode: "step"; simulation: Simulation; steps: number }
  | { mode: "witness"; witness: Witness }
  | { mode: "attractors"; result: Attractors }
  /** `serial` grows each time that the user asks, so that the same run plays again. */
  | { mode: "replay"; run: Counterexample; serial: number };

export interface Scene {
  /** The last good one, while the text is broken. */
  picture: Picture | null;
  /** Stays the same while the picture is of the same declaration, even through a rename. */
  subject: string;
  verdict: Verdict | "checking" | null;
  /** Those of the arena on show. They stay while they are checked again. */
  assertions: { list: Assertion[]; isChecking: boolean };
  /** Why the picture is missing or out of date. */
  notice: Notice | null;
}

export interface Notice {
  text: string;
  action?: { title: string; intent: Intent };
}

export type RunChange =
  | { type: "pickStart"; pick: Pick }
  | { type: "pickNext"; pick: Pick }
  | { type: "setInputs"; inputs: string[] }
  | { type: "advance" }
  | { type: "back" }
  | { type: "rewind"; to: number };

export type Intent =
  | RunChange
  | { type: "ready" }
  | { type: "reveal"; range: Range }
  | { type: "revealError" }
  | { type: "restartServer" }
  | { type: "setMode"; mode: "diagram" | "step" | "witness" | "attractors" }
  | { type: "revealAssertion" | "replay"; index: number }
  | { type: "stepFrom"; moment: number }
  | { type: "setQuotient"; quotient: boolean }
  | { type: "save"; name: string; svg: string };

export type ToView = { type: "scene"; scene: Scene } | { type: "export" };

export function diagramOf(picture: Picture): Diagram {
  switch (picture.mode) {
    case "diagram":
      return picture.diagram;
    case "step":
      return picture.simulation.diagram;
    case "witness":
      return picture.witness.sides[0].diagram;
    case "attractors":
      return picture.result.diagram;
    case "replay":
      return picture.run.diagram;
  }
}
