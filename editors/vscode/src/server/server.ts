import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  LanguageClient,
  RevealOutputChannelOn,
  type StaticFeature,
} from "vscode-languageclient/node";

import type { At, Requests } from "../protocol";
import { messageOf, withoutLinks } from "../text";
import { type Binary, locateBinary, PATH_SETTING, remedy, versionOf } from "./binary";

export const MODELS = [
  { language: "arena", scheme: "file" },
  { language: "arena", scheme: "untitled" },
];

const CRASHES_TO_GIVE_UP = 3;
const CRASH_MEMORY_MS = 3 * 60_000;

const REMEDIES = {
  "Open Settings": ["workbench.action.openSettings", PATH_SETTING],
  "Restart Server": ["arena.restartServer"],
  "Show Log": ["arena.showLog"],
} as const;

const MODEL_CHANGED = "arena/modelChanged";

/** Tells the server which commands its lenses, hints and actions may name, and what it may send. */
const EXTENSIONS: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = {
      arenaCommands: ["arena.showRun"],
      arenaNotifications: [MODEL_CHANGED],
    };
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

/** Runs the language server, and tells the user what to do when it cannot. */
export class Server implements vscode.Disposable {
  private readonly log = vscode.window.createOutputChannel("Arena", { log: true });
  private readonly status = vscode.languages.createLanguageStatusItem("arena.server", MODELS);
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly modelChanged = new vscode.EventEmitter<vscode.Uri>();
  private readonly subscriptions: vscode.Disposable;
  private client: LanguageClient | undefined;
  private command: string | undefined;
  private crashes: number[] = [];
  /** Starts and stops wait for each other, so that there are never two servers. */
  private queue: Promise<void> = Promise.resolve();

  state: "starting" | "running" | "stopped" = "starting";
  readonly onDidChangeState = this.changed.event;
  /** An import of this document has changed, or a setting. */
  readonly onDidChangeModel = this.modelChanged.event;

  constructor(private readonly extension: vscode.Uri) {
    this.status.name = "Arena Server";
    this.status.command = { title: "Restart", command: "arena.restartServer" };
    this.subscriptions = vscode.Disposable.from(
      this.log,
      this.status,
      this.changed,
      this.modelChanged,
      vscode.workspace.onDidChangeConfiguration(() => this.followSetting()),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.followSetting()),
    );
  }

  restart(): Promise<void> {
    this.crashes = [];
    return this.relaunch();
  }

  stop(): Promise<void> {
    return (this.queue = this.queue.then(() => this.shutDown()));
  }

  note(text: string): void {
    this.log.info(text);
  }

  showLog(): void {
    this.log.show();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  async request<Method extends keyof Requests>(
    method: Method,
    document: vscode.TextDocument,
    params: Omit<Requests[Method]["params"], "textDocument">,
    token?: vscode.CancellationToken,
  ): Promise<Requests[Method]["result"]> {
    await this.queue;
    if (!this.client) throw new Error("the server is not running");
    const textDocument = { uri: this.client.code2ProtocolConverter.asUri(document.uri) };
    const whole = { textDocument, ...params };
    // An undefined token would be sent as a second parameter.
    return token
      ? this.client.sendRequest(method, whole, token)
      : this.client.sendRequest(method, whole);
  }

  private followSetting(): void {
    if (locateBinary(this.extension).command !== this.command) void this.restart();
  }

  private relaunch(): Promise<void> {
    const binary = locateBinary(this.extension);
    this.command = binary.command;
    return (this.queue = this.stop().then(() => this.launch(binary)));
  }

  private async launch(binary: Binary): Promise<void> {
    this.enter("starting", "Starting the Arena server");
    try {
      const version = await versionOf(binary);
      this.log.info(`Starting ${version} at ${binary.command}`);
      const client = this.createClient(binary);
      await client.start().catch((error: unknown) => {
        throw new Error(`did not start (${messageOf(error)})`);
      });
      this.client = client;
      this.enter("running", version);
    } catch (error) {
      const message = `The Arena server at ${binary.command} ${messageOf(error)}. ${remedy(binary)}`;
      this.giveUp(message, ["Open Settings", "Restart Server"]);
    }
  }

  private async shutDown(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => this.log.warn(messageOf(error)));
  }

  private createClient({ command }: Binary): LanguageClient {
    const client: LanguageClient = new LanguageClient(
      "arena",
      "Arena",
      { command, args: ["lsp"] },
      {
        documentSelector: MODELS,
        outputChannel: this.log,
        // The library would show stack traces for messages that a restart cuts short.
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        // The server asks for later changes by itself.
        initializationOptions: {
          maxStates: vscode.workspace.getConfiguration("arena").get("maxStates"),
        },
        initializationFailedHandler: () => false,
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => {
            // Later, when the client has finished closing.
            if (this.client === client) setTimeout(() => this.recoverFromCrash());
            return {
              action: CloseAction.DoNotRestart,
              handled: true,
              message: "The server ended.",
            };
          },
        },
      },
    );
    client.registerFeature(EXTENSIONS);
    client.onNotification(MODEL_CHANGED, ({ textDocument }: Omit<At, "position">) => {
      this.modelChanged.fire(client.protocol2CodeConverter.asUri(textDocument.uri));
    });
    return client;
  }

  private recoverFromCrash(): void {
    const now = Date.now();
    this.crashes = [...this.crashes.filter((time) => now - time < CRASH_MEMORY_MS), now];
    if (this.crashes.length < CRASHES_TO_GIVE_UP) {
      const message =
        "The Arena server crashed and is being restarted. Your text is unaffected. " +
        "If it happens again, look for the cause in the log.";
      void offer(vscode.window.showWarningMessage(message, "Show Log"));
      void this.relaunch();
    } else {
      void this.stop();
      this.giveUp(
        `The Arena server crashed ${CRASHES_TO_GIVE_UP} times in a row and is now stopped. ` +
          "Look for the cause in the log, close the model that sets it off, and restart the server.",
        ["Show Log", "Restart Server"],
      );
    }
  }

  private giveUp(message: string, remedies: (keyof typeof REMEDIES)[]): void {
    this.log.error(message);
    this.enter("stopped", "The Arena server is not running");
    void offer(vscode.window.showErrorMessage(withoutLinks(message), ...remedies));
  }

  private enter(state: Server["state"], text: string): void {
    const { Error, Information } = vscode.LanguageStatusSeverity;
    this.state = state;
    this.status.text = text;
    this.status.busy = state === "starting";
    this.status.severity = state === "stopped" ? Error : Information;
    this.changed.fire();
  }
}

async function offer(answer: Thenable<keyof typeof REMEDIES | undefined>): Promise<void> {
  const chosen = await answer;
  if (chosen) {
    const [command, ...rest] = REMEDIES[chosen];
    await vscode.commands.executeCommand(command, ...rest);
  }
}
