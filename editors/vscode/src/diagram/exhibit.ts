import type { Position } from "../protocol";
import { diagramOf, type Picture } from "./messages";
import type { Mode } from "./mode";
import { emptyRun, type HandRun } from "./run";
import { compare, type Edit, shift } from "./shift";
import type { Source } from "./source";
import { Stepping } from "./stepping";

/** What the panel shows of one document. It lasts while that is open, even if another is on show. */
export class Exhibit {
  mode: Mode = { name: "diagram" };
  /** The last good one. */
  picture: Picture | null = null;
  subject = "";
  /** Each waits while a result is on show, with its arena's subject, which outlasts a rename. */
  private readonly runs = new Map<Stepping, string>();

  constructor(readonly source: Source) {}

  /** Where the name of the declaration on show is in today's text. */
  get anchor(): Position | undefined {
    return this.picture ? this.source.now(diagramOf(this.picture).range.start) : undefined;
  }

  /** `anchor` is from when the picture was asked for. */
  show(picture: Picture, anchor: Position | undefined): void {
    const { kind, name, range } = diagramOf(picture);
    const isSame = anchor && compare(range.start, anchor) <= 0 && compare(anchor, range.end) <= 0;
    if (!isSame) this.subject = `${this.source.document.uri.toString()} ${kind} ${name}`;
    if (this.mode.name === "step") this.runs.set(this.mode.stepping, this.subject);
    this.picture = picture;
  }

  record(edits: readonly Edit[]): void {
    this.source.record(edits);
    if ("at" in this.mode) this.mode.at = shift(this.mode.at, edits);
  }

  /** Without a run, it takes up the one that waits for the arena on show, or starts one. */
  step(run?: HandRun): void {
    const arena = this.picture ? diagramOf(this.picture).name : "";
    const [waiting] =
      [...this.runs].find(([it, subject]) => it.arena === arena || subject === this.subject) ?? [];
    if (waiting) this.runs.delete(waiting);
    const stepping = waiting && !run ? waiting : new Stepping(run ?? emptyRun(arena));
    this.runs.set(stepping, this.subject);
    this.mode = { name: "step", stepping };
  }

  showDiagram(): void {
    if (this.mode.name === "step") this.runs.delete(this.mode.stepping);
    this.mode = { name: "diagram" };
  }

  /** Another document takes its place. A run or a replay goes on when it returns. */
  leave(): void {
    if (this.mode.name === "step" || this.mode.name === "replay") return;
    this.mode = { name: "diagram" };
    this.picture = null;
  }
}
