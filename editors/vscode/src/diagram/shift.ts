import type { Position, Range } from "../protocol";

export interface Edit {
  range: Range;
  text: string;
}

/** Where a position is after some edits. One in replaced text goes to the replacement's start. */
export function shift(position: Position, edits: readonly Edit[]): Position {
  return edits.reduce(shiftOnce, position);
}

function shiftOnce(position: Position, { range: { start, end }, text }: Edit): Position {
  if (compare(position, start) < 0) return position;
  if (compare(position, end) < 0) return { line: start.line, character: start.character };
  const lines = text.split(/\r\n|\r|\n/);
  const line = position.line - end.line + start.line + lines.length - 1;
  if (position.line > end.line) return { line, character: position.character };
  const newEnd = (lines.length === 1 ? start.character : 0) + (lines.at(-1)?.length ?? 0);
  return { line, character: newEnd + position.character - end.character };
}

export function compare(a: Position, b: Position): number {
  return a.line - b.line || a.character - b.character;
}
