import * as vscode from "vscode";

import type { Broken, Position, Range } from "../protocol";
import type { Server } from "../server/server";
import { messageOf } from "../text";
import { Checks } from "./checks";
import { Exhibit } from "./exhibit";
import { diagramOf, type Intent, type Notice, type Scene } from "./messages";
import { ask, type Mode } from "./mode";
import { rewind, runOf } from "./run";
import { isModel, Source } from "./source";

/** Gathers the events of one keystroke, and lets the change reach the server first. */
const GATHER_MS = 20;
/** After this long, the view says that it is waiting for a check. */
const SLOW_MS = 1000;

export type Result = Extract<Mode, { at: Position }>["name"];

/** Follows the editor, and asks the server for what the view should show. */
export class Session implements vscode.Disposable {
  private readonly exhibits = new Map<vscode.TextDocument, Exhibit>();
  private exhibit: Exhibit | undefined;
  /** The last active one that holds a model. */
  private editor: vscode.TextEditor | undefined;
  private quotient = false;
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
      vscode.workspace.onDidCloseTextDocument((document) => this.closed(document)),
      server.onDidChangeModel((uri) => {
        if (uri.toString() === this.document?.uri.toString()) this.modelChanged();
      }),
    );
    const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
    this.follow(editors.find((editor) => editor && isModel(editor.document)));
  }

  get document(): vscode.TextDocument | undefined {
    return this.exhibit?.source.document;
  }

  dispose(): void {
    this.disposed = true;
    this.asking?.source.cancel();
    this.subscriptions.dispose();
  }

  /** Leaves a run as it is, since this is also the way to bring the panel back. */
  showDiagram(): void {
    const exhibit = this.editor ? this.switchTo(this.editor) : this.exhibit;
    if (exhibit?.mode.name !== "step") exhibit?.showDiagram();
    this.schedule();
  }

  showResult(name: Result, editor: vscode.TextEditor, at: Position): void {
    this.switchTo(editor).mode =
      name === "replay" ? { name, at, serial: ++this.replays } : { name, at };
    this.schedule();
  }

  handle(intent: Exclude<Intent, { type: "save" }>): void {
    const { exhibit } = this;
    const source = exhibit?.source;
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
        if (exhibit && at) exhibit.mode = { name: "replay", at, serial: ++this.replays };
        break;
      }
      case "stepFrom":
        if (exhibit?.picture?.mode !== "replay") return;
        this.quotient = false;
        exhibit.step(rewind(runOf(exhibit.picture.run), intent.moment));
        break;
      case "restartServer":
        void this.server.restart();
        return;
      case "ready":
        break;
      case "setQuotient":
        this.quotient = intent.quotient;
        break;
      case "setMode": {
        const at = exhibit?.anchor;
        if (intent.mode === "step") exhibit?.step();
        else if (intent.mode === "diagram" || !at) exhibit?.showDiagram();
        else exhibit.mode = { name: intent.mode, at };
        break;
      }
      default:
        if (exhibit?.mode.name === "step") exhibit.mode.stepping.change(intent);
    }
    this.schedule();
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!editor || !isModel(editor.document)) return;
    const isElsewhere = editor.document !== this.editor?.document;
    this.editor = editor;
    this.exhibits.get(editor.document)?.source.follow(editor);
    if (isElsewhere && editor.document !== this.document) this.asking?.source.cancel();
    if (isElsewhere || !this.exhibit || !("at" in this.exhibit.mode)) this.schedule();
  }

  /** A run or a result stays on show while the user is in a file that its model imports. */
  private async followDocument(): Promise<void> {
    const { editor, exhibit } = this;
    if (!editor || editor.document === this.document) return;
    const isBusy = exhibit && exhibit.mode.name !== "diagram";
    const stays = isBusy && (await exhibit.source.imports(editor.document));
    if (!stays && editor === this.editor) this.switchTo(editor);
  }

  private switchTo(editor: vscode.TextEditor): Exhibit {
    const exhibit = this.exhibits.get(editor.document) ?? new Exhibit(new Source(editor));
    this.exhibits.set(editor.document, exhibit);
    if (exhibit !== this.exhibit) {
      this.exhibit?.leave();
      this.checks.clear();
    }
    this.editor = editor;
    return (this.exhibit = exhibit);
  }

  private closed(document: vscode.TextDocument): void {
    this.exhibits.delete(document);
    if (document === this.editor?.document) this.editor = undefined;
    if (document !== this.document) return;
    this.exhibit = undefined;
    this.checks.clear();
    this.schedule();
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (!isModel(document) || contentChanges.length === 0) return;
    this.exhibits.get(document)?.record(contentChanges);
    if (document === this.document) this.checks.record(contentChanges);
    this.modelChanged();
  }

  private modelChanged(): void {
    this.checks.invalidate();
    this.schedule();
  }

  /** At most one request is under way, and one more follows it if anything changed meanwhile. */
  private schedule(): void {
    this.outdated = true;
    if (this.asking?.mode !== this.exhibit?.mode) this.asking?.source.cancel();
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
    try {
      await this.followDocument();
      if (!this.exhibit) {
        this.notice = { text: "Open an .arena file to see its diagram." };
      } else if (this.server.state === "stopped") {
        const action = { title: "Restart", intent: { type: "restartServer" } } as const;
        this.notice = { text: "The Arena server is not running.", action };
      } else {
        await this.redraw(this.exhibit);
      }
    } catch (error) {
      // An edit cancels requests, and has already asked for the next picture.
      if (this.outdated) return;
      this.notice = { text: `The diagram could not be updated: ${messageOf(error)}` };
    }
    this.publish();
  }

  private async redraw(exhibit: Exhibit): Promise<void> {
    const { source, mode, anchor } = exhibit;
    const markDrawn = source.checkpoint();
    const answer = await this.ask(source, mode, anchor);
    if (exhibit !== this.exhibit || mode.name !== exhibit.mode.name) return;
    if (answer && "error" in answer) {
      this.showError(exhibit, answer);
    } else if (answer) {
      markDrawn();
      exhibit.show(answer, anchor);
      this.notice = null;
      await this.checks.follow(exhibit.subject, source, diagramOf(answer));
    } else if (mode.name === "diagram") {
      exhibit.picture = null;
      this.notice = { text: "Declare a machine or an arena to see its diagram." };
    } else if (mode.name === "step") {
      this.notice = { text: `The text has no arena ${mode.stepping.arena} now. Your run is kept.` };
    } else {
      exhibit.showDiagram();
      this.schedule();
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

  private showError(exhibit: Exhibit, { error }: Broken): void {
    const kept = exhibit.picture ? "Showing the last good picture. " : "";
    if (exhibit.picture && exhibit.mode.name === "diagram") {
      // The other modes can be left even now.
      exhibit.picture = { mode: "diagram", diagram: diagramOf(exhibit.picture) };
    }
    this.error = error.range;
    this.notice = {
      text: `${kept}Line ${error.range.start.line + 1}: ${error.message}`,
      action: { title: "Go to error", intent: { type: "revealError" } },
    };
  }

  private publish(): void {
    const { picture = null, subject = "" } = this.exhibit ?? {};
    const { notice } = this;
    if (!this.disposed) this.show({ picture, subject, notice, ...this.checks.current });
  }
}
