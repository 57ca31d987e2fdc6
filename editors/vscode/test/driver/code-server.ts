import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  createWriteStream,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export function fromEnvironment(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set. Run these tests with editors/vscode/test/run.`);
  return value;
}

const TEST_SETTINGS = {
  "editor.minimap.enabled": false,
  "editor.scrollBeyondLastLine": false,
  "editor.stickyScroll.enabled": false,
  "files.autoSave": "off",
  "security.workspace.trust.startupPrompt": "never",
  "window.autoDetectColorScheme": true,
  "window.commandCenter": false,
  "workbench.editor.enablePreview": false,
  "workbench.reduceMotion": "on",
};

const NO_SUGGESTIONS = {
  "[arena]": { "editor.quickSuggestions": { other: "off", strings: "off" } },
  "editor.suggestOnTriggerCharacters": false,
};

/** code-server on the loopback address, with the package installed and the examples as its folder. */
export class CodeServer {
  readonly home = realpathSync(mkdtempSync(join(tmpdir(), "arena-vscode-")));
  readonly folder = join(this.home, "models");
  private settings: object = {};
  private child: ChildProcess | undefined;

  constructor({ suggestions }: { suggestions: boolean }) {
    cpSync("../../examples", this.folder, { recursive: true });
    const quiet = JSON.parse(readFileSync("scripts/quiet-settings.json", "utf8")) as object;
    this.writeSettings("User", { ...quiet, ...TEST_SETTINGS, ...(!suggestions && NO_SUGGESTIONS) });
    this.configure({});
  }

  /** Changes the user's settings for this machine. A running window picks them up by itself. */
  configure(changes: object): void {
    this.settings = { ...this.settings, ...changes };
    this.writeSettings("Machine", this.settings);
  }

  /** Resolves to the address of the window. */
  async start(name: string, { trusted }: { trusted: boolean }): Promise<string> {
    const launcher = fromEnvironment("CODE_SERVER");
    const env = { PATH: process.env["PATH"], HOME: this.home, EXTENSIONS_GALLERY: "{}" };
    const folders = [
      "--user-data-dir",
      `${this.home}/data`,
      "--extensions-dir",
      `${this.home}/extensions`,
    ];
    execFileSync(launcher, [...folders, "--install-extension", fromEnvironment("ARENA_VSIX")], {
      env,
      stdio: "pipe",
    });

    const flags = [
      "--bind-addr=127.0.0.1:0",
      "--auth=none",
      "--disable-telemetry",
      "--disable-update-check",
      "--disable-getting-started-override",
      "--disable-proxy",
      ...(trusted ? ["--disable-workspace-trust"] : []),
    ];
    const child = (this.child = spawn(launcher, [...folders, ...flags], { env, detached: true }));
    // Being detached, it would otherwise outlive an interrupted test.
    process.once("exit", () => this.kill());
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
    const log = createWriteStream(`out/${name}.log`);
    child.stdout.pipe(log, { end: false });
    child.stderr.pipe(log, { end: false });

    const origin = await new Promise<string>((resolve, reject) => {
      let printed = "";
      child.stdout.on("data", (chunk: Buffer) => {
        printed += chunk.toString();
        const found = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(printed)?.[1];
        if (found) resolve(found);
      });
      child.once("exit", () => reject(new Error(`code-server ended. See out/${name}.log.`)));
    });
    return `${origin}/?folder=${encodeURIComponent(this.folder)}`;
  }

  async stop(): Promise<void> {
    const ended = this.child?.exitCode === null && once(this.child, "exit");
    this.kill();
    await ended;
    rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }

  private writeSettings(scope: "User" | "Machine", settings: object): void {
    mkdirSync(join(this.home, "data", scope), { recursive: true });
    writeFileSync(join(this.home, "data", scope, "settings.json"), JSON.stringify(settings));
  }

  private kill(): void {
    const { pid, exitCode } = this.child ?? {};
    this.child = undefined;
    if (pid && exitCode === null) process.kill(-pid, "SIGKILL");
  }
}
