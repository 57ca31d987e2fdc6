import { execFile } from "node:child_process";
import { writeFile } from "node:fs/promises";
import * as path from "node:path";

import * as vscode from "vscode";

import { locateBinary } from "./server/binary";
import type { Server } from "./server/server";
import { messageOf, withoutLinks } from "./text";

const EXTENSIONS = ["dot", "aut", "bnet", "aeon", "txt", "sbml", "xml", "csv", "tsv", "sif"];
const [AGAIN, SHOW_LOG] = ["Import with Flags…", "Show Log"];

/** Turns another tool's file into a model beside it, by running `arena import`. */
export class Importer {
  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
  ) {}

  /** The explorer's menu names the file. From the palette, it is the active one or a picked one. */
  async run(given?: vscode.Uri): Promise<void> {
    const file = given ?? activeFile() ?? (await pickFile());
    if (!file) return;
    const isUnsaved = ({ uri, isDirty }: vscode.TextDocument): boolean =>
      isDirty && uri.toString() === file.toString();
    if (vscode.workspace.textDocuments.some(isUnsaved)) {
      const message = `Save ${path.basename(file.fsPath)} before you import it.`;
      void vscode.window.showWarningMessage(withoutLinks(message));
    } else {
      await this.convert(file.fsPath, "");
    }
  }

  private async convert(file: string, flags: string): Promise<void> {
    const { window } = vscode;
    const title = withoutLinks(`Importing ${path.basename(file)}`);
    let report: string;
    let show = window.showErrorMessage;
    try {
      const { model, notes } = await window.withProgress(
        { location: vscode.ProgressLocation.Window, title },
        () => runImport(locateBinary(this.extension).command, [...wordsOf(flags), "--", file]),
      );
      const target = await writeBeside(file, model);
      await window.showTextDocument(vscode.Uri.file(target), { preview: false });
      report = `Wrote ${path.basename(target)}.\n${notes}`;
      show = /^warning/m.test(notes) ? window.showWarningMessage : window.showInformationMessage;
    } catch (error) {
      report = `${path.basename(file)} was not imported.\n${messageOf(error)}`;
    }
    // A notification has one paragraph, of limited length.
    this.server.note(report);
    const brief = report.replaceAll(path.dirname(file) + path.sep, "").replaceAll("\n", " ");
    void show(withoutLinks(brief.trim()), AGAIN, SHOW_LOG).then(async (chosen) => {
      if (chosen === SHOW_LOG) this.server.showLog();
      if (chosen !== AGAIN) return;
      const others = await window.showInputBox({
        title: "Flags of arena import",
        placeHolder: "For example --start off --set CycD=0, or --initial q0",
        value: flags,
      });
      if (others !== undefined) await this.convert(file, others);
    });
  }
}

function activeFile(): vscode.Uri | undefined {
  const uri = vscode.window.activeTextEditor?.document.uri;
  const extension = path.extname(uri?.path ?? "").slice(1);
  return uri?.scheme === "file" && EXTENSIONS.includes(extension.toLowerCase()) ? uri : undefined;
}

async function pickFile(): Promise<vscode.Uri | undefined> {
  const filters = { "Networks and automata": EXTENSIONS };
  return (await vscode.window.showOpenDialog({ title: "Import as a Model", filters }))?.[0];
}

/** Parted by spaces, except within double quotes. */
function wordsOf(flags: string): string[] {
  return (flags.match(/("[^"]*"|\S)+/g) ?? []).map((word) => word.replaceAll('"', ""));
}

function runImport(binary: string, words: string[]): Promise<{ model: string; notes: string }> {
  return new Promise((resolve, reject) => {
    execFile(binary, ["import", ...words], { maxBuffer: Infinity }, (error, model, notes) => {
      if (error) reject(new Error(notes.trim() || error.message));
      else resolve({ model, notes: notes.trim() });
    });
  });
}

/** Takes the first name that is free: `net.arena`, `net-2.arena` and so on. */
async function writeBeside(file: string, model: string): Promise<string> {
  const { dir, name } = path.parse(file);
  for (let copy = 1; ; copy++) {
    const target = path.join(dir, `${name}${copy > 1 ? `-${copy}` : ""}.arena`);
    try {
      await writeFile(target, model, { flag: "wx" });
      return target;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
}
