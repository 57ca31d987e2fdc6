import type * as vscode from "vscode";

import type { Assertion, Diagram, Range, Verdict } from "../protocol";
import type { Server } from "../server/server";
import type { Scene } from "./messages";
import { type Edit, shift } from "./shift";
import type { Source } from "./source";
import { Watch } from "./watch";

/** The verdicts on the arena on show: that of its quotient, and those of its assertions. */
export class Checks implements vscode.Disposable {
  private readonly merge: Watch<Verdict>;
  private readonly assertions: Watch<Assertion[]>;

  constructor(
    private readonly server: Server,
    onLateAnswer: () => void,
  ) {
    this.merge = new Watch(onLateAnswer);
    this.assertions = new Watch(onLateAnswer);
  }

  get current(): Pick<Scene, "verdict" | "assertions"> {
    const { merge, assertions } = this;
    return {
      verdict: merge.isChecking ? "checking" : merge.answer,
      assertions: { list: assertions.answer ?? [], isChecking: assertions.isChecking },
    };
  }

  /** Where one of the current assertions is in today's text. */
  rangeOf(assertion: number): Range | undefined {
    return this.assertions.answer?.[assertion]?.range;
  }

  async follow(subject: string, source: Source, diagram: Diagram): Promise<void> {
    const [{ server }, { document }] = [this, source];
    const position = source.now(diagram.range.start);
    const askMerge = async (token: vscode.CancellationToken): Promise<Verdict | null> =>
      (await server.request("arena/verdict", document, { position }, token))?.verdict ?? null;
    const askAssertions = async (token: vscode.CancellationToken): Promise<Assertion[]> => {
      const answer = await server.request("arena/assertions", document, {}, token);
      return answer?.assertions.filter(({ arena }) => arena === diagram.name) ?? [];
    };
    const isArena = diagram.kind === "arena";
    const waits: Promise<void>[] = [];
    if (isArena && diagram.closed) waits.push(this.assertions.follow(subject, askAssertions));
    else this.assertions.clear();
    if (isArena && diagram.reducible) waits.push(this.merge.follow(subject, askMerge));
    else this.merge.clear();
    await Promise.all(waits);
  }

  record(edits: readonly Edit[]): void {
    for (const assertion of this.assertions.answer ?? []) {
      const { start, end } = assertion.range;
      assertion.range = { start: shift(start, edits), end: shift(end, edits) };
    }
  }

  invalidate(): void {
    this.merge.invalidate();
    this.assertions.invalidate();
  }

  dispose(): void {
    this.clear();
  }

  clear(): void {
    this.merge.clear();
    this.assertions.clear();
  }
}
