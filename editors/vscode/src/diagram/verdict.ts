import * as vscode from "vscode";

import type { Position } from "../protocol";
import type { Server } from "../server/server";
import type { Scene } from "./messages";

/** Long enough for a small model's verdict to come with its picture, so that nothing flickers. */
const BRIEF_WAIT_MS = 100;

/** The verdict of the quotient on show. It can take far longer than the picture. */
export class VerdictWatch implements vscode.Disposable {
  private asking: { subject: string; source: vscode.CancellationTokenSource } | undefined;
  current: Scene["verdict"] = null;

  constructor(
    private readonly server: Server,
    private readonly onLateAnswer: () => void,
  ) {}

  async follow(subject: string, document: vscode.TextDocument, position: Position): Promise<void> {
    if (this.asking?.subject === subject) return;
    this.invalidate();
    const source = new vscode.CancellationTokenSource();
    this.asking = { subject, source };
    this.current = "checking";
    let late = false;
    const answered = this.server
      .request("arena/verdict", document, { position }, source.token)
      .catch(() => null)
      .then((answer) => {
        if (source.token.isCancellationRequested) return;
        this.current = answer?.verdict ?? null;
        if (late) this.onLateAnswer();
      });
    await Promise.race([answered, new Promise((resolve) => setTimeout(resolve, BRIEF_WAIT_MS))]);
    late = true;
  }

  /** The model may have changed: the next `follow` asks again. */
  invalidate(): void {
    this.asking?.source.cancel();
    this.asking = undefined;
    if (this.current === "checking") this.current = null;
  }

  clear(): void {
    this.invalidate();
    this.current = null;
  }

  dispose(): void {
    this.clear();
  }
}
