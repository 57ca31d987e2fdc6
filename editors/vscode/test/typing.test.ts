// Typing and clicking as a person does, with VS Code's own settings for suggestions.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "node:test";

import type { Locator } from "playwright-core";

import { eventually, hasCount, hasText, Workbench } from "./driver/workbench";

describe("typing in VS Code", () => {
  const code = new Workbench("typing", { suggestions: true });
  const onDisk = (name: string): string => readFileSync(join(code.server.folder, name), "utf8");

  const suggestion = (): Locator =>
    code.editor.locator(".suggest-widget.visible .monaco-list-row.focused");

  /** The worst case for Enter. Fast typing can outrun the popup, so the last key is typed again. */
  async function popupOffers(word: string): Promise<void> {
    await eventually(async () => {
      await code.press("Backspace", word.slice(-1));
      await suggestion().filter({ hasText: word }).waitFor({ timeout: 5000 });
    });
  }

  /** VS Code closes no brace while its highlighting lags behind, as it does on a busy machine. */
  async function braceCloses(line: string): Promise<void> {
    await eventually(async () => {
      await code.press("Backspace", "{");
      await code.lines.filter({ hasText: `${line}}` }).waitFor({ timeout: 5000 });
    });
  }

  /** The editor indents, and closes each brace, so the typist only moves past a closing one. */
  async function typesAsWritten(name: string, text: string): Promise<void> {
    const known = new Set(["otherwise", "stuck"]);
    await code.open(name, "");
    for (const [index, line] of text.trimEnd().split("\n").entries()) {
      if (line === "}") {
        await code.press("Control+End");
        continue;
      }
      if (index > 0) await code.press("Enter");
      await code.type(line.trim());
      if (line.endsWith("{")) await braceCloses(line);
      const lastWord = /^ *(?:node|assert|\S+ ->)(?: .*)? (\w+)$/.exec(line)?.[1];
      if (lastWord && known.has(lastWord)) await popupOffers(lastWord);
      if (!line.startsWith("//")) line.match(/\w+/g)?.forEach((word) => known.add(word));
    }
    await code.press("Enter", "Control+s");
    await eventually(() => assert.match(onDisk(name), /\}\s*\n$/));
    assert.equal(onDisk(name), text);
  }

  code.test("Enter after a whole name breaks the line", async () => {
    await code.open("coins.arena");
    await hasText(code.editor.locator(".codelens-decoration"), /2 nodes/);
    await typesAsWritten(
      "up.arena",
      "machine M {\n  initial state up\n  up -> up\n  up -> up\n}\n",
    );
  });

  code.test("Tab after a part of a name completes it", async () => {
    await code.press("ArrowUp", "Control+Shift+Enter");
    await code.type("up -> u");
    await hasText(suggestion(), /^up/);
    await code.press("Tab", "Control+s");
    await eventually(() => assert.match(onDisk("up.arena"), /\n( {2}up -> up\n){3}\}\n$/));
  });

  code.test("a snippet is offered where a statement starts, and not for a name", async () => {
    await code.open("snippet.arena", "");
    await code.type("swi");
    await popupOffers("swi");
    await code.press("Tab", "Escape");
    await hasText(code.lines, /active -> idle on \{stop\}/);
    await code.goTo(2, 1);
    await code.press("Control+Enter");
    await code.type("state swi");
    await code.press("Control+Space");
    await hasText(code.editor.locator(".suggest-widget.visible"), /^\s*No suggestions/);
    await code.press("Escape", "Control+s");
  });

  code.test("a whole example, typed key by key, comes out as written", async () => {
    await typesAsWritten("typed-twin.arena", onDisk("unfed-twin.arena"));
  });

  code.test("the crossing, typed key by key, comes out as written and holds", async () => {
    await typesAsWritten("typed-crossing.arena", onDisk("crossing.arena"));
    await hasCount(code.lines.filter({ hasText: /✓\sholds/ }), 4);
  });

  code.test("the snippets of closed arenas write a sound model", async () => {
    const insert = async (name: string): Promise<void> => {
      await code.type(name);
      await popupOffers(name);
      await code.press("Tab");
    };
    await code.open("snippets.arena", "");
    await insert("closed");
    await hasCount(code.lines.filter({ hasText: /✓\sholds/ }), 2);
    await code.press("Escape", "Control+End", "Control+Shift+Enter");
    await insert("response");
    await hasText(code.lines, /assert always \(request implies eventually answer\)/);
    await code.press("Escape", "Control+Home", "Control+Enter");
    await insert("wait");
    await hasText(code.lines, /state -> target when guard[^]*state -> state otherwise/);
    await code.press("Escape", "Control+s");
  });

  code.test("an action that an edit has outdated says so", async () => {
    await code.open("library.arena", "machine M { initial state s s -> s }\n");
    await code.open("user.arena", 'import "library.arena"\narena A {\n  node P, Q: M\n}\n');
    await code.goTo(3, 11);
    await code.chooseAction("Merge Q into P");
    // The menu stays open while another program changes what the model imports.
    writeFileSync(join(code.server.folder, "library.arena"), "machine Gone {}\n");
    await hasCount(code.editor.locator(".squiggly-error"), 1);
    await code.press("Enter");
    await hasText(code.notifications, /model has changed/);
    await hasCount(code.notifications, 1);
    await hasCount(code.lines.filter({ hasText: /P,\sQ/ }), 1);
  });

  code.test("a lens that an edit has outdated says so, or works", async () => {
    await code.command("Notifications: Clear All Notifications");
    await code.open("ecoli.arena");
    await code.goTo(61, 1);
    const lens = code.editor.locator(".codelens-decoration a", { hasText: /17\snodes/ });
    const box = await lens.boundingBox();
    assert.ok(box);
    await code.page.mouse.move(box.x + 10, box.y + box.height / 2);
    await Promise.all([code.type(" "), code.page.mouse.down(), code.page.mouse.up()]);
    const refusal = code.notifications.filter({ hasText: /model has changed/ });
    await refusal
      .or(code.editor.locator(".codelens-decoration", { hasText: /^9\snodes/ }))
      .waitFor();
    await code.screenshot("an outdated lens");
    await code.command("File: Revert File");
  });

  code.test("the committed side of a git diff shows no false error", async () => {
    const user = 'import "parts.arena"\narena A {\n  node P: M\n}\n';
    writeFileSync(
      join(code.server.folder, "parts.arena"),
      "machine M { initial state s s -> s }\n",
    );
    writeFileSync(join(code.server.folder, "tracked.arena"), user);
    const identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"];
    for (const command of ["init", "add .", "commit -m models"]) {
      execFileSync("git", [...identity, ...command.split(" ")], {
        cwd: code.server.folder,
        stdio: "pipe",
      });
    }
    code.server.configure({ "git.enabled": true });
    await code.open("tracked.arena", user.replace("P: M", "P: Missing"));
    await code.editor.locator(".dirty-diff-glyph").waitFor();
    await code.command("Git: Open Changes");
    const side = (name: string): Locator =>
      code.page.locator(`.monaco-diff-editor .editor.${name}`);
    await hasText(side("original"), /node P: M\b/);
    await hasCount(side("original").locator('[data-uri^="git:"]'), 1);
    // A later error shows that the server has dealt with all that was opened before.
    await side("modified").locator(".view-line", { hasText: "import" }).click();
    await code.press("Control+End");
    await code.type("?");
    await hasCount(side("modified").locator(".squiggly-error"), 2);
    await hasCount(side("original").locator("[class*=squiggly]"), 0);
  });
});
