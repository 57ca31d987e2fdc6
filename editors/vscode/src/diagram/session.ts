import * as vscode from "vscode";

import type { Broken, Diagram, Position, Range, Run } from "../protocol";
import type { Server } from "../server/server";
import { messageOf } from "../text";
import { diagramOf, type Intent, type Notice, type Picture, type Scene } from "./messages";
import { changeRun, EMPTY_RUN, rewind } from "./run";
import { compare, shift } from "./shift";
import { isModel, Source } from "./source";
import { VerdictWatch } from "./verdict";

/** Gathers the events of one keystroke, and lets the change reach the server first. */
const GATHER_MS = 20;

type Mode =
  | { name: "diagram" }
  | { name: "step"; run: Run }
  /** `at` is where the witness was asked for, in today's text. */
  | { name: "witness"; at: Position };

/** Follows the editor, and asks the server for what the view should show. */
export class Session implements vscode.Disposable {
  private source: Source | undefined;
  private mode: Mode = { name: "diagram" };
  private quotient = false;
  private picture: Picture | null = null;
  private subject = "";
  private notice: Notice | null = null;
  private error: Range | undefined;
  private refreshing = false;
  private outdated = false;
  private disposed = false;
  private readonly verdict: VerdictWatch;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly show: (scene: Scene) => void,
  ) {
    this.verdict = new VerdictWatch(server, () => this.publish());
    this.subscriptions = vscode.Disposable.from(
      this.verdict,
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
    this.subscriptions.dispose();
  }

  showDiagram(): void {
    this.setMode({ name: "diagram" });
  }

  showWitness(at: Position): void {
    this.setMode({ name: "witness", at });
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
        else
          this.mode =
            intent.mode === "witness" && at ? { name: "witness", at } : { name: "diagram" };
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
    if (this.mode.name !== "witness") this.schedule();
  }

  private switchTo(source: Source | undefined): void {
    this.source = source;
    this.picture = null;
    this.verdict.clear();
    this.showDiagram();
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (!isModel(document) || contentChanges.length === 0) return;
    if (document === this.source?.document) {
      this.source.record(contentChanges);
      if (this.mode.name === "witness") this.mode.at = shift(this.mode.at, contentChanges);
    }
    this.modelChanged();
  }

  private modelChanged(): void {
    this.verdict.invalidate();
    this.schedule();
  }

  /** Where the name of the declaration on show is in today's text. */
  private anchor(): Position | undefined {
    return this.picture ? this.source?.now(diagramOf(this.picture).range.start) : undefined;
  }

  /** At most one request is under way, and one more follows it if anything changed meanwhile. */
  private schedule(): void {
    this.outdated = true;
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

  private async ask(
    { document, cursor }: Source,
    mode: Mode,
    anchor: Position | undefined,
  ): Promise<Picture | Broken | null> {
    const { server, quotient } = this;
    const askDiagram = (position: Position): Promise<Diagram | Broken | null> =>
      server.request("arena/diagram", document, { position, fallback: anchor, quotient });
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
        const witness = await server.request("arena/witness", document, { position: mode.at });
        if (witness) return { mode: "witness", witness };
        // Either the merge has become safe, or the text is broken for the moment.
        const diagram = await askDiagram(mode.at);
        return diagram && "error" in diagram ? diagram : null;
      }
    }
  }

  private showError({ error }: Broken): void {
    const kept = this.picture ? "Showing the last good picture. " : "";
    if (this.picture && this.mode.name === "diagram") {
      // Stepping and witnesses can be left even now.
      this.picture = { mode: "diagram", diagram: diagramOf(this.picture) };
    }
    this.error = error.range;
    this.notice = {
      text: `${kept}Line ${error.range.start.line + 1}: ${error.message}`,
      action: { title: "Go to error", intent: { type: "revealError" } },
    };
  }

  private async showPicture(source: Source, picture: Picture, anchor?: Position): Promise<void> {
    const { kind, name, range, reducible } = diagramOf(picture);
    const isSame = anchor && compare(range.start, anchor) <= 0 && compare(anchor, range.end) <= 0;
    if (!isSame) this.subject = `${source.document.uri.toString()} ${kind} ${name}`;
    this.picture = picture;
    this.notice = null;
    if (kind === "arena" && reducible) {
      await this.verdict.follow(this.subject, source.document, source.now(range.start));
    } else {
      this.verdict.clear();
    }
  }

  private publish(): void {
    const { picture, subject, notice } = this;
    if (!this.disposed) this.show({ picture, subject, notice, verdict: this.verdict.current });
  }
}
