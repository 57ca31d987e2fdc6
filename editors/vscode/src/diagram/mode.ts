import type { CancellationToken } from "vscode";

import type { Broken, Position } from "../protocol";
import type { Server } from "../server/server";
import type { Picture } from "./messages";
import { requestOf } from "./run";
import type { Source } from "./source";
import type { Stepping } from "./stepping";

/** An `at` is where the user asked, in today's text. */
export type Mode =
  | { name: "diagram" }
  | { name: "step"; stepping: Stepping }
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
  switch (mode.name) {
    case "diagram": {
      const params = { position: cursor, fallback: anchor, quotient };
      const diagram = await server.request("arena/diagram", document, params);
      return !diagram || "error" in diagram ? diagram : { mode: "diagram", diagram };
    }
    case "step":
      return mode.stepping.picture((run) =>
        server.request("arena/step", document, {
          ...{ arena: run.arena, position: anchor ?? cursor, focus: cursor, quotient },
          run: { ...requestOf(run), prefer: "links" },
        }),
      );
    case "witness": {
      const witness = await server.request("arena/witness", document, searchAt(mode.at), token);
      return !witness || "error" in witness ? witness : { mode: "witness", witness };
    }
    case "attractors": {
      const result = await server.request("arena/attractors", document, searchAt(mode.at), token);
      return !result || "error" in result ? result : { mode: "attractors", result };
    }
    case "replay": {
      const run = await server.request("arena/run", document, searchAt(mode.at), token);
      return !run || "error" in run ? run : { mode: "replay", run, serial: mode.serial };
    }
  }
}

export function searchAt(position: Position): { position: Position; errors: true } {
  return { position, errors: true };
}
