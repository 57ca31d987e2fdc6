import { homedir } from "node:os";
import * as path from "node:path";

import * as vscode from "vscode";

import type { At, Broken } from "../protocol";
import type { Server } from "../server/server";
import { messageOf, withoutLinks } from "../text";
import type { Intent, ToView } from "./messages";
import { searchAt } from "./mode";
import { page } from "./page";
import { type Result, Session } from "./session";
import { cursorOf, isModel, Source } from "./source";

const VIEW_TYPE = "arena.diagram";

const SEARCHES = {
  witness: {
    method: "arena/witness",
    title: "Looking for a witness",
    none:
      "No merge here is known to change behavior. " +
      "Put the cursor on a node, or in an arena, whose merge is marked “changes behavior”.",
  },
  replay: {
    method: "arena/run",
    title: "Checking the assertions",
    none: "No assertion of this file is known to fail.",
  },
  attractors: {
    method: "arena/attractors",
    title: "Looking for attractors",
    none: "Only a closed arena has attractors. Declare its inputs, if only as “inputs {}”.",
  },
} as const;

interface OpenPanel {
  panel: vscode.WebviewPanel;
  session: Session;
}

/** Opens the diagram beside the text. A window has at most one. */
export class DiagramPanels implements vscode.Disposable {
  private open: OpenPanel | undefined;
  private readonly assets: vscode.Uri;
  private readonly serializer = vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
    deserializeWebviewPanel: (panel): Promise<void> => {
      if (this.open) panel.dispose();
      else this.adopt(panel);
      return Promise.resolve();
    },
  });

  constructor(
    extension: vscode.Uri,
    private readonly server: Server,
  ) {
    this.assets = vscode.Uri.joinPath(extension, "dist", "view");
  }

  dispose(): void {
    this.serializer.dispose();
    this.open?.session.dispose();
  }

  showDiagram(): void {
    this.reveal().showDiagram();
  }

  /** The server's lenses, hints and actions say where. From the palette, it is the cursor. */
  async showResult(result: Result, at?: At): Promise<void> {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const uri = at && vscode.Uri.parse(at.textDocument.uri).toString();
    const editor = [activeTextEditor, ...visibleTextEditors].find(
      (editor) => editor && (!uri || editor.document.uri.toString() === uri),
    );
    if (!editor || !isModel(editor.document)) return;
    const position = at?.position ?? cursorOf(editor);
    const { method, title, none } = SEARCHES[result];
    const found = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title },
      () => this.server.request(method, editor.document, searchAt(position)),
    );
    if (!found) void vscode.window.showInformationMessage(none);
    else if ("error" in found) void reportError(new Source(editor), found);
    else this.reveal().showResult(result, editor, position);
  }

  exportSvg(): void {
    if (this.open) post(this.open.panel, { type: "export" });
  }

  private reveal(): Session {
    if (this.open) {
      this.open.panel.reveal(undefined, true);
      return this.open.session;
    }
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    // Kept alive behind other tabs, so that it comes back at the same zoom.
    const options = { retainContextWhenHidden: true };
    return this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Diagram", beside, options));
  }

  private adopt(panel: vscode.WebviewPanel): Session {
    const session: Session = new Session(this.server, (scene) => {
      const { document } = session;
      panel.title = document ? `Diagram: ${path.basename(document.fileName)}` : "Diagram";
      post(panel, { type: "scene", scene });
    });
    panel.webview.onDidReceiveMessage((intent: Intent) => {
      if (intent.type === "save") void save(intent.svg, intent.name, session.document);
      else session.handle(intent);
    });
    panel.onDidDispose(() => {
      session.dispose();
      this.setOpen(undefined);
    });
    panel.webview.options = { enableScripts: true, localResourceRoots: [this.assets] };
    panel.webview.html = page(panel.webview, this.assets);
    this.setOpen({ panel, session });
    return session;
  }

  private setOpen(open: OpenPanel | undefined): void {
    this.open = open;
    void vscode.commands.executeCommand("setContext", "arena.diagramIsOpen", open !== undefined);
  }
}

async function reportError(source: Source, { error: { message, range } }: Broken): Promise<void> {
  const text = withoutLinks(`Fix the error in line ${range.start.line + 1} first: ${message}`);
  if (await vscode.window.showWarningMessage(text, "Go to Error")) await source.select(range);
}

function post(panel: vscode.WebviewPanel, message: ToView): void {
  void panel.webview.postMessage(message);
}

async function save(svg: string, name: string, model?: vscode.TextDocument): Promise<void> {
  const folder =
    model?.uri.scheme === "file"
      ? vscode.Uri.joinPath(model.uri, "..")
      : (vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(homedir()));
  const stem = name.replace(/[^\p{L}\p{M}\p{N}_-]+/gu, "-");
  const target = await vscode.window.showSaveDialog({
    title: "Export Diagram",
    defaultUri: vscode.Uri.joinPath(folder, `${stem}.svg`),
    filters: { "SVG image": ["svg"] },
  });
  if (!target) return;
  try {
    await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(svg));
    vscode.window.setStatusBarMessage(`Exported ${path.basename(target.path)}`, 5000);
  } catch (error) {
    void vscode.window.showErrorMessage(
      withoutLinks(`The diagram was not saved: ${messageOf(error)}`),
    );
  }
}
