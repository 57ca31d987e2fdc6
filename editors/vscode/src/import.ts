import { execFile } from "node:child_process";
import { writeFile } from "node:fs/promises";
import * as path from "node:path";

import * as vscode from "vscode";

import { locateBinary } from "./server/binary";
import type { Server } from "./server/server";
import { messageOf, withoutLinks } from "./text";

const EXTENSIONS = ["dot", "aut", "bnet", "aeon", "txt", "sbml", "xml", "csv", "tsv", "sif"];
const [AGAIN, SHOW_LOG] = ["Import with Flags…", "Show Log"];
/** With one of these, `arena import` succeeds and prints no model. */
const HELP = /^(--help$|-[a-zA-Z]*h)/;
const HELP_PAGE = vscode.Uri.from({ scheme: "arena-help", path: "arena import --help" });

/** Turns another tool's file into a model beside it, by running `arena import`. */
export class Importer implements vscode.Disposable {
  private readonly help = vscode.workspace.registerTextDocumentContentProvider(HELP_PAGE.scheme, {
    provideTextDocumentContent: async () => (await this.runImport(["--help"])).output,
  });

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
  ) {}

  dispose(): void {
    this.help.dispose();
  }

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
    const words = wordsOf(flags);
    let outcome = `${path.basename(file)} was not imported.`;
    let notes: string;
    let show = window.showErrorMessage;
    try {
      if (words.some((word) => HELP.test(word))) {
        await window.showTextDocument(HELP_PAGE);
        void this.askForFlags(file, "");
        return;
      }
      const printed = await window.withProgress(
        { location: vscode.ProgressLocation.Window, title },
        () => this.runImport([...words, "--", file]),
      );
      const target = await writeBeside(file, printed.output);
      await window.showTextDocument(vscode.Uri.file(target), { preview: false });
      [outcome, notes] = [`Wrote ${path.basename(target)}.`, printed.notes];
      show = /^warning/m.test(notes) ? window.showWarningMessage : window.showInformationMessage;
    } catch (error) {
      notes = messageOf(error);
    }
    this.server.note(`${outcome}\n${notes}`);
    const brief = `${outcome} ${asParagraph(notes, file)}`.trim();
    void show(withoutLinks(brief), AGAIN, SHOW_LOG).then(async (chosen) => {
      if (chosen === SHOW_LOG) this.server.showLog();
      if (chosen === AGAIN) await this.askForFlags(file, flags);
    });
  }

  private runImport(words: string[]): Promise<{ output: string; notes: string }> {
    const binary = locateBinary(this.extension).command;
    return new Promise((resolve, reject) => {
      const options = { maxBuffer: Infinity };
      const child = execFile(binary, ["import", ...words], options, (error, output, notes) => {
        if (error) reject(new Error(notes.trim() || error.message));
        else resolve({ output, notes: notes.trim() });
      });
      // A lone `-` among the flags would wait for it for ever.
      child.stdin?.end();
    });
  }

  private async askForFlags(file: string, value: string): Promise<void> {
    const flags = await vscode.window.showInputBox({
      title: "Flags of arena import",
      placeHolder: "For example --start off --set CycD=0, or --initial q0. --help lists them all",
      ignoreFocusOut: true,
      value,
    });
    if (flags !== undefined) await this.convert(file, flags);
  }
}

/** A notification has no lines and is cut short, so the notes are numbered, warnings first. */
function asParagraph(printed: string, file: string): string {
  const notes = printed.split(/\n(?=(?:note|warning|error): )/).filter(Boolean);
  notes.sort((a, b) => Number(a.startsWith("note")) - Number(b.startsWith("note")));
  const sentences = notes.map((note) =>
    note
      .replace(`: ${file}`, "")
      .replace(/^note[:,] /, "")
      .replace(/\s*\n\s*/g, " ")
      .replace(/(?<![.?!])$/, "."),
  );
  return sentences.map((text, n) => (notes.length > 1 ? `(${n + 1}) ${text}` : text)).join(" ");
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
