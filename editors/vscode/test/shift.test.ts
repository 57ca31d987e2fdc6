import assert from "node:assert/strict";
import { test } from "node:test";

import { shift } from "../src/diagram/shift";
import type { Position } from "../src/protocol";

function positionAt(text: string, offset: number): Position {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length - 1, character: lines.at(-1)?.length ?? 0 };
}

test("a position follows its character through every edit of a small text", () => {
  const before = "ab\ncd\n\nef";
  for (let start = 0; start <= before.length; start++) {
    for (let end = start; end <= before.length; end++) {
      for (const text of ["", "x", "\n", "x\nyz", "\n\nx"]) {
        const after = before.slice(0, start) + text + before.slice(end);
        const range = { start: positionAt(before, start), end: positionAt(before, end) };
        for (let at = 0; at <= before.length; at++) {
          const moved = at < end ? Math.min(at, start) : at - (end - start) + text.length;
          assert.deepEqual(
            shift(positionAt(before, at), [{ range, text }]),
            positionAt(after, moved),
          );
        }
      }
    }
  }
});
