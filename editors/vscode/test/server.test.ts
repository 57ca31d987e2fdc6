// Which server runs, and what the user is told when none does.

import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe } from "node:test";

import { eventually, hasText, Workbench } from "./driver/workbench";

describe("the server in VS Code", () => {
  const code = new Workbench("server", { trusted: false });
  const pidFile = join(code.server.home, "pid");
  const wrapper = `#!/bin/sh
[ "$1" = lsp ] && echo $$ >'${pidFile}'
exec '${resolve("dist/server/arena")}' "$@"
`;
  writeFileSync(join(code.server.folder, "own-server"), wrapper, { mode: 0o755 });
  code.server.configure({ "arena.server.path": "${workspaceFolder}/own-server" });

  async function answers(expected = /Class of 2/): Promise<void> {
    await code.goTo(14, 9);
    await code.hover(expected);
  }

  async function crash(): Promise<void> {
    await answers();
    const pid = Number(readFileSync(pidFile, "utf8"));
    assert.ok(pid > 1);
    rmSync(pidFile);
    process.kill(pid, "SIGKILL");
  }

  async function ownServerStarts(): Promise<void> {
    await eventually(() => assert.match(readFileSync(pidFile, "utf8"), /^\d+\n$/));
  }

  code.test("an untrusted workspace gets the bundled server", async () => {
    await code.open("coins.arena");
    await answers();
    assert.ok(!existsSync(pidFile));
  });

  code.test("granting trust starts the server that the setting names", async () => {
    // Now and then VS Code starts without this command in its palette.
    await code.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).click();
    await code.page
      .getByRole("button", { name: /^Trust\b/ })
      .first()
      .click();
    await ownServerStarts();
    await code.press("Escape");
    await code.open("coins.arena");
    await answers();
  });

  code.test("a crash is reported and mended, until it keeps happening", async () => {
    for (let round = 0; round < 2; round++) {
      await crash();
      await hasText(code.notifications, /crashed and is being restarted/);
      await ownServerStarts();
      await code.command("Notifications: Clear All Notifications");
    }
    await crash();
    await hasText(code.notifications, /crashed 3 times in a row.*restart the server/);
    await code.notifications.getByRole("button", { name: "Restart Server" }).click();
    await ownServerStarts();
    await answers();
  });

  code.test("the restart command replaces the server", async () => {
    const old = Number(readFileSync(pidFile, "utf8"));
    rmSync(pidFile);
    await code.command("Arena: Restart Server");
    await ownServerStarts();
    await eventually(() => assert.ok(!existsSync(`/proc/${old}`)));
    await answers();
  });

  code.test("a wrong path says what is wrong and what to do", async () => {
    const faults = {
      "nowhere/arena": /nowhere\/arena was not found\. Correct arena\.server\.path, or clear it/,
      "./coins.arena": /coins\.arena is not an executable file/,
      node: /node is another program/,
    };
    for (const [path, message] of Object.entries(faults)) {
      code.server.configure({ "arena.server.path": path });
      await hasText(code.notifications, message);
    }
    code.server.configure({ "arena.server.path": "" });
    await answers();
  });

  code.test("the budget reaches the running server", async () => {
    await answers(/changes behavior/);
    code.server.configure({ "arena.maxStates": 1 });
    await answers(/not verified/);
  });
});
