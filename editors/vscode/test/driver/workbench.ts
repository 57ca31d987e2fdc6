import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";

import {
  type Browser,
  chromium,
  type FrameLocator,
  type Locator,
  type Page,
} from "playwright-core";

import { CodeServer, fromEnvironment } from "./code-server";

/** Only a failure takes this long. It is generous because the machine may be busy. */
const PATIENCE_MS = 120_000;

const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-first-run",
  "--disable-quic",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** Repeats a check until it passes, and fails with its last complaint. */
export async function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(200);
    }
  }
}

export function hasText(locator: Locator, expected: RegExp): Promise<void> {
  return eventually(async () => {
    const text = (await locator.allInnerTexts()).join("\n").replaceAll("\u00a0", " ");
    assert.match(text, expected);
  });
}

export function hasCount(locator: Locator, expected: number): Promise<void> {
  return eventually(async () => assert.equal(await locator.count(), expected));
}

/** One VS Code window, which the tests of a file share in order. */
export class Workbench {
  readonly server: CodeServer;
  /** What the page logged as errors, such as a breach of the content security policy. */
  private readonly errors: string[] = [];
  page!: Page;
  private hasFailed = false;
  private browser: Browser | undefined;

  constructor(name: string, { trusted = true, suggestions = false } = {}) {
    this.server = new CodeServer({ suggestions });
    before(async () => {
      const url = await this.server.start(name, { trusted });
      this.browser = await chromium.launch({
        executablePath: fromEnvironment("CHROMIUM"),
        args: [...OFFLINE, "--disable-lcd-text"],
      });
      this.page = await this.browser.newPage({ viewport: { width: 1360, height: 820 } });
      this.page.setDefaultTimeout(PATIENCE_MS);
      this.page.on("console", (message) => {
        if (message.type() === "error") this.errors.push(message.text());
      });
      await this.page.goto(url);
      await this.page.getByRole("treeitem", { name: "ecoli.arena" }).waitFor();
      await this.command("View: Toggle Primary Side Bar Visibility");
    });
    after(async () => {
      await this.browser?.close();
      await this.server.stop();
    });
  }

  /** A test that leaves a screenshot of how it ended. It builds on those before it. */
  test(name: string, body: () => void | Promise<void>): void {
    test(name, async (context) => {
      if (this.hasFailed) {
        context.skip("an earlier test failed");
        return;
      }
      try {
        await body();
      } catch (error) {
        this.hasFailed = true;
        throw error;
      } finally {
        await this.screenshot(name);
      }
    });
  }

  async screenshot(name: string): Promise<void> {
    // A note fades in late, and would be missing.
    const path = `out/${name.replace(/\W+/g, "-")}.png`;
    await this.page.screenshot({ path, animations: "disabled" });
  }

  get policyBreaches(): string[] {
    return this.errors.filter((error) => /default-src 'none'|'nonce-|style-src/.test(error));
  }

  get editor(): Locator {
    return this.page.locator(".editor-instance .monaco-editor").first();
  }

  get lines(): Locator {
    return this.editor.locator(".view-line");
  }

  get diagram(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  get notifications(): Locator {
    return this.page.locator(".notification-list-item");
  }

  get cursor(): Locator {
    return this.page.locator('[id="status.editor.selection"]');
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text);
  }

  /** Opens the quick input with `query`, and takes the entry that reads `entry`. */
  async quickOpen(query: string, entry: string): Promise<void> {
    const input = this.page.locator(".quick-input-box input");
    // Something else may take the focus, which closes the list. Then it is opened again.
    await eventually(async () => {
      const briefly = { timeout: 10_000 };
      await this.press("F1");
      await input.fill(query, briefly);
      await this.entry(entry).click(briefly);
    });
  }

  entry(text: string): Locator {
    return this.page.locator(".quick-input-list .monaco-list-row", { hasText: text }).first();
  }

  async command(title: string): Promise<void> {
    await this.quickOpen(`>${title}`, title);
  }

  /** Opens a model in the first column, and writes it first if `text` is given. */
  async open(name: string, text?: string): Promise<void> {
    if (text !== undefined) writeFileSync(join(this.server.folder, name), text);
    await this.command("View: Focus First Editor Group");
    await this.quickOpen(join(this.server.folder, name), name);
    await this.page
      .locator(`.editor-instance .monaco-editor.focused[data-uri$="/${name}"]`)
      .waitFor();
  }

  /** Both count from 1, as the status bar does. */
  async goTo(line: number, column: number): Promise<void> {
    await this.command("View: Focus First Editor Group");
    await this.quickOpen(`:${line}:${column}`, `Press 'Enter' to go to line ${line}`);
    await hasText(this.cursor, new RegExp(`^\\s*Ln ${line}, Col ${column}\\s*$`));
  }

  /** Renames what is at a place, by the command. */
  async rename(line: number, column: number, name: string): Promise<void> {
    await this.goTo(line, column);
    await this.press("F2");
    await this.page.locator(".rename-box input").fill(name);
    await this.press("Enter");
    await this.lines.filter({ hasText: name }).first().waitFor();
  }

  /** Asks until the hover at the cursor matches, since the server may still be starting. */
  async hover(expected: RegExp): Promise<void> {
    const hover = this.editor.locator(".monaco-hover:visible", { hasText: expected });
    await eventually(async () => {
      await this.press("Escape", "Control+k", "Control+i");
      await hover.waitFor({ timeout: 5000 });
    });
  }

  async setTheme(colorScheme: "light" | "dark"): Promise<void> {
    await this.page.emulateMedia({ colorScheme });
    await this.diagram.locator(`body.vscode-${colorScheme}`).waitFor();
  }

  async takeAction(title: string): Promise<void> {
    await this.chooseAction(title);
    await this.press("Enter");
  }

  /** Opens the menu of the light bulb beside the cursor, with an action selected. */
  async chooseAction(title: string): Promise<void> {
    const bulb = this.editor
      .locator(".lightBulbWidget, [class*=gutter-lightbulb]")
      .filter({ visible: true });
    const entry = this.page.locator(".action-widget .monaco-list-row.focused", { hasText: title });
    await eventually(async () => {
      await this.press("Escape");
      // For a moment after the cursor has moved, the bulb is still where it was.
      const briefly = { timeout: 10_000 };
      const [at, cursor] = [
        await bulb.boundingBox(briefly),
        await this.editor.locator(".cursor").boundingBox(briefly),
      ];
      assert.ok(at && cursor && Math.abs(at.y - cursor.y) < 1.5 * cursor.height);
      await bulb.click(briefly);
      await entry.waitFor(briefly);
    });
  }
}
