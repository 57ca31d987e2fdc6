// A gene network comes in, and shows where it ends up.

import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "node:test";

import { View } from "./driver/view";
import { eventually, hasCount, hasText, Workbench } from "./driver/workbench";

/** Three genes in a ring, each of which represses the next: cycles of six and of two states. */
const RING = "targets, factors\nA, !C\nB, !A\nC, !B\n";
const GENES = `machine Off { initial state on emits {never} initial state off on -> off off -> off }
machine Clock { initial state low state high emits {tick} low -> high high -> low }
`;

describe("gene networks in VS Code", () => {
  const code = new Workbench("networks");
  const view = new View(code);
  const inFolder = (name: string): string => join(code.server.folder, name);
  const activeTab = ".editor-group-container.active .tab.active";
  writeFileSync(inFolder("-a $(b).bnet"), RING);
  writeFileSync(inFolder("-a $(b).arena"), "// mine\n");

  code.test("the explorer's menu imports a file, and overwrites nothing", async () => {
    await code.command("View: Toggle Primary Side Bar Visibility");
    // A menu that opens before the extension is loaded lacks its entry.
    await eventually(async () => {
      await code.press("Escape");
      await code.page.getByRole("treeitem", { name: "-a $(b).bnet" }).click({ button: "right" });
      await code.page.getByRole("menuitem", { name: "Import as a Model" }).hover({ timeout: 5000 });
    });
    await code.press("Enter");
    await hasText(code.page.locator(activeTab), /-a \$\(b\)-2\s*\.arena/);
    await hasText(code.notifications, /3 genes/);
    assert.equal(readFileSync(inFolder("-a $(b).arena"), "utf8"), "// mine\n");
    await code.screenshot("an imported network");
    await code.command("View: Toggle Primary Side Bar Visibility");
    await code.command("Notifications: Clear All Notifications");
  });

  code.test("the attractors are a table, and a click plays one", async () => {
    await code.command("Arena: Show Attractors");
    await hasText(view.find("h1"), /2 attractors/);
    assert.deepEqual(await view.find(".row .name").allTextContents(), ["A", "B", "C"]);
    await hasText(view.status, /^State 1 of 6/);
    await view.button("2").click();
    await hasText(view.status, /^State 1 of 2/);
    await view.button("Play").click();
    await hasText(view.status, /^State 2 of 2/);
    await hasCount(view.find(".node.changed"), 3);
    await code.screenshot("the attractors");
    await view.button("Back to the diagram").click();
    await code.command("View: Focus First Editor Group");
    await code.press("Control+End", "ArrowUp", "ArrowUp");
    await view.button("Show attractors").click();
    await view.resize(300);
    await view.isUnclipped(".steps button, select");
  });

  code.test("a refused file says why, and can be imported with flags", async () => {
    await code.open("startless.dot", "digraph { a -> b [label=x]; b -> a [label=y] }\n");
    await code.command("Arena: Import as a Model");
    await hasText(code.notifications, /was not imported.*--initial/);
    assert.ok(!existsSync(inFolder("startless.arena")));
    await code.notifications.getByRole("button", { name: "Import with Flags" }).click();
    await code.page.getByPlaceholder("For example").fill('--initial "b"');
    await code.press("Enter");
    await hasText(code.lines, /initial state b/);
  });

  code.test("the flag for help shows the help, and writes no model", async () => {
    await code.notifications.getByRole("button", { name: "Import with Flags" }).click();
    await code.page.getByPlaceholder("For example").fill("--help");
    await code.press("Enter");
    await hasText(code.lines, /Usage: arena import/);
    await code.page.getByPlaceholder("For example").waitFor();
    assert.ok(!existsSync(inFolder("startless-2.arena")));
    await code.screenshot("the help of import");
    await code.press("Escape");
  });

  code.test("the notes of an import stand apart", async () => {
    await code.open("loose.bnet", "targets, factors\nA, B & Light\nB, !A\n");
    await code.command("Arena: Import as a Model");
    await hasText(code.notifications, /Wrote loose\.arena\. \(1\) [^\n]+\. \(2\) [^\n]+\./);
    await code.screenshot("the notes of an import");
    await code.command("Notifications: Clear All Notifications");
  });

  code.test(
    "the table has what is always off, follows a closed import and is exported",
    async () => {
      const rows = (...names: string[]): Promise<void> =>
        eventually(async () =>
          assert.deepEqual(await view.find(".row .name").allTextContents(), names),
        );
      writeFileSync(inFolder("genes.arena"), GENES);
      await view.resize(600);
      await code.open(
        "cell.arena",
        'import "genes.arena"\narena Cell { inputs {} node Off node Clock }',
      );
      await code.command("Arena: Show Attractors");
      await rows("never", "tick");
      writeFileSync(inFolder("genes.arena"), GENES.replace("{tick}", "{tick, tock}"));
      await rows("never", "tick", "tock");
      const labels = await view.exportedLabels("Cell.svg");
      assert.deepEqual(labels.slice(labels.indexOf("Attractor")), [
        ...["Attractor", "1", "never", "tick", "tock"],
        "1: A cycle of 2 states, reached from 2 of 2 initial states",
      ]);
      assert.equal(readFileSync(inFolder("Cell.svg"), "utf8").match(/class="on"/g)?.length, 2);
    },
  );
});
