import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";

import * as vscode from "vscode";

export const PATH_SETTING = "arena.server.path";
const VERSION_TIMEOUT_MS = 30_000;

export interface Binary {
  command: string;
  bundled: boolean;
}

export function locateBinary(extension: vscode.Uri): Binary {
  // Even a user's own value can point into the workspace, so none counts without trust.
  const configured = vscode.workspace.isTrusted
    ? vscode.workspace.getConfiguration().get<unknown>(PATH_SETTING)
    : undefined;
  if (typeof configured === "string" && configured.trim() !== "") {
    return { command: expand(configured.trim()), bundled: false };
  }
  const name = process.platform === "win32" ? "arena.exe" : "arena";
  return { command: vscode.Uri.joinPath(extension, "dist", "server", name).fsPath, bundled: true };
}

function expand(configured: string): string {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
  const expanded = configured
    .replace(/^~(?=[/\\])/, () => homedir())
    .replace("${workspaceFolder}", () => folder);
  const isBareName = path.basename(expanded) === expanded;
  return isBareName ? expanded : path.resolve(folder, expanded);
}

/** Runs the binary once, which tells a wrong path from a crash. Rejects with what is wrong. */
export function versionOf({ command }: Binary): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(command, ["--version"], { timeout: VERSION_TIMEOUT_MS }, (error, stdout, stderr) => {
      if (!error && stdout.startsWith("arena ")) {
        resolve(stdout.trim());
      } else if (error?.code === "ENOENT") {
        reject(new Error("was not found"));
      } else if (error?.code === "EACCES") {
        reject(new Error("is not an executable file"));
      } else if (error) {
        const [reason] = (stderr.trim() || error.message).split("\n");
        reject(new Error(`does not run (${reason ?? ""})`));
      } else {
        reject(new Error("is another program"));
      }
    });
  });
}

export function remedy({ bundled }: Binary): string {
  return bundled
    ? `Reinstall the extension's package for this platform, or name another server in ${PATH_SETTING}.`
    : `Correct ${PATH_SETTING}, or clear it to use the bundled server.`;
}
