import * as vscode from "vscode";

import { DiagramPanels } from "./diagram/panel";
import { newExample } from "./example";
import { Importer } from "./import";
import type { At } from "./protocol";
import { Server } from "./server/server";
import { offerSnippets } from "./snippets";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const running = (server = new Server(context.extensionUri));
  const diagrams = new DiagramPanels(context.extensionUri, running);
  const importer = new Importer(context.extensionUri, running);
  const commands: Record<string, (argument: never) => unknown> = {
    "arena.showDiagram": () => diagrams.showDiagram(),
    "arena.showWitness": () => diagrams.showResult("witness"),
    "arena.showRun": (at?: At) => diagrams.showResult("replay", at),
    "arena.showAttractors": () => diagrams.showResult("attractors"),
    "arena.import": (file?: vscode.Uri) => importer.run(file),
    "arena.exportDiagram": () => diagrams.exportSvg(),
    "arena.newExample": () => newExample(context.extensionUri),
    "arena.restartServer": () => running.restart(),
    "arena.showLog": () => running.showLog(),
  };
  context.subscriptions.push(
    running,
    diagrams,
    importer,
    offerSnippets(),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(name, run)),
  );
  void running.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
