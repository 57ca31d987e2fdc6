import * as vscode from "vscode";

/** Long enough for a small model's answer to come with its picture, so that nothing flickers. */
const BRIEF_WAIT_MS = 100;

/** An answer about the declaration on show that can take far longer than its picture. */
export class Watch<Answer> implements vscode.Disposable {
  private subject: string | undefined;
  private asking: vscode.CancellationTokenSource | undefined;
  /** The last one about this declaration. While `isChecking`, it may be out of date. */
  answer: Answer | null = null;
  isChecking = false;

  constructor(private readonly onLateAnswer: () => void) {}

  async follow(
    subject: string,
    ask: (token: vscode.CancellationToken) => Promise<Answer | null>,
  ): Promise<void> {
    if (subject !== this.subject) this.clear();
    if (this.asking) return;
    const { token } = (this.asking = new vscode.CancellationTokenSource());
    this.subject = subject;
    this.isChecking = true;
    let late = false;
    const answered = ask(token)
      .catch(() => null)
      .then((answer) => {
        if (token.isCancellationRequested) return;
        this.answer = answer;
        this.isChecking = false;
        if (late) this.onLateAnswer();
      });
    await Promise.race([answered, new Promise((resolve) => setTimeout(resolve, BRIEF_WAIT_MS))]);
    late = true;
  }

  /** The model may have changed: the next `follow` asks again. */
  invalidate(): void {
    this.asking?.cancel();
    this.asking = undefined;
    if (this.isChecking) this.answer = null;
    this.isChecking = false;
  }

  clear(): void {
    this.invalidate();
    this.answer = null;
  }

  dispose(): void {
    this.clear();
  }
}
