import * as vscode from "vscode";

import type { Broken, Position, Range } from "../protocol";
import type { Server } from "../server/server";
import { messageOf } from "../text";
import { Checks } from "./checks";
import { diagramOf, type Intent, type Notice, type Picture, type Scene } from "./messages";
import { ask, type Mode } from "./mode";
import { changeRun, EMPTY_RUN, rewind, runOf } from "./run";
import { compare, shift } from "./shift";
import { isModel, Source } from "./source";

/** Gathers the events of one keystroke, and lets the change reach the server first. */
const GATHER_MS = 20;
/** After this long, the view says that it is waiting for a check. */
const SLOW_MS = 1000;

/** Follows the editor, and asks the server for what the view should show. */
export class Session implements vscode.Disposable {
  private source: Source | undefined;
  private mode: Mode = { name: "diagram" };
  private quotient = false;
  private picture: Picture | null = null;
  private subject = "";
  private notice: Notice | null = null;
  private error: Range | undefined;
  private asking: { mode: Mode; source: vscode.CancellationTokenSource } | undefined;
  private refreshing = false;
  private outdated = false;
  private disposed = false;
  private replays = 0;
  private readonly checks: Checks;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly show: (scene: Scene) => void,
  ) {
    this.checks = new Checks(server, () => this.publish());
    this.subscriptions = vscode.Disposable.from(
      this.checks,
      server.onDidChangeState(() => this.modelChanged()),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === vscode.window.activeTextEditor) this.follow(textEditor);
      }),
      vscode.workspace.onDidChangeTextDocument((event) => this.edited(event)),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document === this.source?.document) this.switchTo(undefined);
      }),
      // New diagnostics also tell of a change to an imported file, or to a setting.
      vscode.languages.onDidChangeDiagnostics(({ uris }) => {
        const own = this.source?.document.uri.toString();
        if (uris.some((uri) => uri.toString() === own)) this.modelChanged();
      }),
    );
    const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
    this.follow(editors.find((editor) => editor && isModel(editor.document)));
  }

  get document(): vscode.TextDocument | undefined {
    return this.source?.document;
  }

  dispose(): void {
    this.disposed = true;
    this.asking?.source.cancel();
    this.subscriptions.dispose();
  }

  showDiagram(): void {
    this.setMode({ name: "diagram" });
  }

  showAt(name: "witness" | "attractors", at: Position): void {
    this.setMode({ name, at });
  }

  replay(editor: vscode.TextEditor, at: Position): void {
    this.follow(editor);
    this.setMode({ name: "replay", at, serial: ++this.replays });
  }

  handle(intent: Exclude<Intent, { type: "save" }>): void {
    const { source } = this;
    switch (intent.type) {
      case "reveal": {
        const { start, end } = intent.range;
        void source?.select({ start: source.now(start), end: source.now(end) });
        return;
      }
      case "revealError":
        if (this.error) void source?.select(this.error);
        return;
      case "revealAssertion": {
        const range = this.checks.rangeOf(intent.index);
        if (range) void source?.select(range);
        return;
      }
      case "replay": {
        const at = this.checks.rangeOf(intent.index)?.start;
        if (at) this.mode = { name: "replay", at, serial: ++this.replays };
        break;
      }
      case "stepFrom":
        if (this.picture?.mode !== "replay") return;
        this.quotient = false;
        this.mode = { name: "step", run: rewind(runOf(this.picture.run), intent.moment) };
        break;
      case "restartServer":
        void this.server.restart();
        return;
      case "ready":
        break;
      case "setQuotient":
        this.quotient = intent.quotient;
        if (this.mode.name === "step") this.mode = { name: "step", run: EMPTY_RUN };
        break;
      case "setMode": {
        const at = this.anchor();
        if (intent.mode === "step") this.mode = { name: "step", run: EMPTY_RUN };
        else if (intent.mode === "diagram" || !at) this.mode = { name: "diagram" };
        else this.mode = { name: intent.mode, at };
        break;
      }
      default:
        if (this.mode.name === "step") {
          this.mode = { name: "step", run: changeRun(this.mode.run, intent) };
        }
    }
    this.schedule();
  }

  private setMode(mode: Mode): void {
    this.mode = mode;
    this.schedule();
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!editor || !isModel(editor.document)) return;
    if (editor.document !== this.source?.document) this.switchTo(new Source(editor));
    this.source?.follow(editor);
    if (!("at" in this.mode)) this.schedule();
  }

  private switchTo(source: Source | undefined): void {
    this.source = source;
    this.picture = null;
    this.checks.clear();
    this.showDiagram();
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (!isModel(document) || contentChanges.length === 0) return;
    if (document === this.source?.document) {
      this.source.record(contentChanges);
      this.checks.record(contentChanges);
      if ("at" in this.mode) this.mode.at = shift(this.mode.at, contentChanges);
    }
    this.modelChanged();
  }

  private modelChanged(): void {
    this.checks.invalidate();
    this.schedule();
  }

  /** Where the name of the declaration on show is in today's text. */
  private anchor(): Position | undefined {
    return this.picture ? this.source?.now(diagramOf(this.picture).range.start) : undefined;
  }

  /** At most one request is under way, and one more follows it if anything changed meanwhile. */
  private schedule(): void {
    this.outdated = true;
    if (this.asking?.mode !== this.mode) this.asking?.source.cancel();
    if (this.refreshing || this.disposed) return;
    this.refreshing = true;
    setTimeout(() => {
      this.outdated = false;
      void this.refresh().finally(() => {
        this.refreshing = false;
        if (this.outdated) this.schedule();
      });
    }, GATHER_MS);
  }

  private async refresh(): Promise<void> {
    const { source, server } = this;
    if (!source) {
      this.notice = { text: "Open an .arena file to see its diagram." };
    } else if (server.state === "stopped") {
      const action = { title: "Restart", intent: { type: "restartServer" } } as const;
      this.notice = { text: "The Arena server is not running.", action };
    } else {
      try {
        await this.redraw(source);
      } catch (error) {
        // An edit cancels requests, and has already asked for the next picture.
        if (this.outdated) return;
        this.notice = { text: `The diagram could not be updated: ${messageOf(error)}` };
      }
    }
    this.publish();
  }

  private async redraw(source: Source): Promise<void> {
    const [mode, anchor, markDrawn] = [this.mode, this.anchor(), source.checkpoint()];
    const answer = await this.ask(source, mode, anchor);
    if (source !== this.source || mode.name !== this.mode.name) return;
    if (answer && "error" in answer) {
      this.showError(answer);
    } else if (answer) {
      markDrawn();
      await this.showPicture(source, answer, anchor);
      if (answer.mode === "step" && mode.name === "step" && mode === this.mode) {
        // An edit can make the arena halt before the end of the run.
        mode.run = rewind(mode.run, answer.simulation.history.length - 1);
      }
    } else if (mode.name === "diagram") {
      this.picture = null;
      this.notice = { text: "Declare a machine or an arena to see its diagram." };
    } else {
      this.showDiagram();
    }
  }

  /** A check can take long. It is cancelled if the user leaves the mode that waits for it. */
  private async ask(source: Source, mode: Mode, anchor?: Position): ReturnType<typeof ask> {
    this.asking = { mode, source: new vscode.CancellationTokenSource() };
    const { token } = this.asking.source;
    const slow = setTimeout(() => {
      if (!("at" in mode)) return;
      const action = { title: "Stop", intent: { type: "setMode", mode: "diagram" } } as const;
      this.notice = { text: "Exploring the arena…", action };
      this.publish();
    }, SLOW_MS);
    try {
      return await ask(this.server, source, { mode, anchor, quotient: this.quotient }, token);
    } finally {
      clearTimeout(slow);
    }
  }

  private showError({ error }: Broken): void {
    const kept = this.picture ? "Showing the last good picture. " : "";
    if (this.picture && this.mode.name === "diagram") {
      // The other modes can be left even now.
      this.picture = { mode: "diagram", diagram: diagramOf(this.picture) };
    }
    this.error = error.range;
    this.notice = {
      text: `${kept}Line ${error.range.start.line + 1}: ${error.message}`,
      action: { title: "Go to error", intent: { type: "revealError" } },
    };
  }

  private async showPicture(source: Source, picture: Picture, anchor?: Position): Promise<void> {
    const diagram = diagramOf(picture);
    const { kind, name, range } = diagram;
    const isSame = anchor && compare(range.start, anchor) <= 0 && compare(anchor, range.end) <= 0;
    if (!isSame) this.subject = `${source.document.uri.toString()} ${kind} ${name}`;
    this.picture = picture;
    this.notice = null;
    await this.checks.follow(this.subject, source, diagram);
  }

  private publish(): void {
    const { picture, subject, notice } = this;
    if (!this.disposed) this.show({ picture, subject, notice, ...this.checks.current });
  }
}
