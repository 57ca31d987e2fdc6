import type { CancellationToken } from "vscode";

import type { Broken, Diagram, Position, Run } from "../protocol";
import type { Server } from "../server/server";
import type { Picture } from "./messages";
import type { Source } from "./source";

/** An `at` is where the user asked, in today's text. */
export type Mode =
  | { name: "diagram" }
  | { name: "step"; run: Run }
  | { name: "witness" | "attractors"; at: Position }
  | { name: "replay"; at: Position; serial: number };

interface Question {
  mode: Mode;
  quotient: boolean;
  /** In the declaration on show. */
  anchor: Position | undefined;
}

/** The picture of a mode, or null if the text has none. */
export async function ask(
  server: Server,
  { document, cursor }: Source,
  { mode, quotient, anchor }: Question,
  token: CancellationToken,
): Promise<Picture | Broken | null> {
  const askDiagram = (position: Position): Promise<Diagram | Broken | null> =>
    server.request("arena/diagram", document, { position, fallback: anchor, quotient });
  /** Either the fault has been mended, or the text is broken for the moment. */
  const whyNone = async (position: Position): Promise<Broken | null> => {
    const diagram = await askDiagram(position);
    return diagram && "error" in diagram ? diagram : null;
  };
  switch (mode.name) {
    case "diagram": {
      const diagram = await askDiagram(cursor);
      return !diagram || "error" in diagram ? diagram : { mode: "diagram", diagram };
    }
    case "step": {
      const run = { ...mode.run, prefer: "links" } as const;
      const params = { position: anchor ?? cursor, focus: cursor, quotient, run };
      const simulation = await server.request("arena/step", document, params);
      return !simulation || "error" in simulation ? simulation : { mode: "step", simulation };
    }
    case "witness": {
      const witness = await server.request("arena/witness", document, { position: mode.at }, token);
      return witness ? { mode: "witness", witness } : whyNone(mode.at);
    }
    case "attractors": {
      const params = { position: mode.at };
      const result = await server.request("arena/attractors", document, params, token);
      return !result || "error" in result ? result : { mode: "attractors", result };
    }
    case "replay": {
      const run = await server.request("arena/run", document, { position: mode.at }, token);
      return run ? { mode: "replay", run, serial: mode.serial } : whyNone(mode.at);
    }
  }
}
