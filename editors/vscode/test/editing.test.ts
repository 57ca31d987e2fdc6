// The main job, in the packaged extension: errors, hover, merging, and the diagram beside it all.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "node:test";

import { View } from "./driver/view";
import { eventually, hasCount, hasText, Workbench } from "./driver/workbench";

describe("editing in VS Code", () => {
  const code = new Workbench("editing");
  const view = new View(code);
  const onDisk = (name: string): string => readFileSync(join(code.server.folder, name), "utf8");

  async function saved(name: string, check: (text: string) => void): Promise<void> {
    await code.press("Control+s");
    await eventually(() => check(onDisk(name)));
  }

  code.test("a diagnostic appears and goes", async () => {
    await code.open("ecoli.arena");
    await code.goTo(61, 1);
    await code.type("  CRP -> CRP");
    await hasCount(code.editor.locator(".squiggly-error"), 1);
    await code.hover(/self-loop/);
    await code.press("Escape", "Shift+Home", "Backspace", "Shift+Home", "Backspace");
    await hasCount(code.editor.locator(".squiggly-error"), 0);
    await code.command("File: Revert File");
  });

  code.test("hover names a class", async () => {
    await code.goTo(60, 16);
    await code.hover(/Class of 4: AraE, AraF, AraG, AraH\.\s*Merging preserves behavior/);
    await code.press("Escape");
  });

  code.test("the light bulb merges a class, and one undo restores the text", async () => {
    const original = onDisk("ecoli.arena");
    await code.goTo(57, 15);
    await code.takeAction("Merge LacA into LacY (behavior preserved)");
    await hasCount(code.lines.filter({ hasText: "LacA" }), 0);
    await saved("ecoli.arena", (text) => assert.equal(text, original.replaceAll(", LacA", "")));
    // Lenses follow the text with a delay, and the next test must not click one from before this.
    await hasText(code.editor.locator(".codelens-decoration"), /16 nodes, 9 classes/);
    await code.press("Control+z");
    await saved("ecoli.arena", (text) => assert.equal(text, original));
  });

  code.test("the code lens minimizes the arena, and a double click is no failure", async () => {
    await code.editor
      .locator(".codelens-decoration a", { hasText: /17\snodes,\s9\sclasses/ })
      .dblclick();
    await hasCount(code.lines.filter({ hasText: /LacA|GalT|AraF/ }), 0);
    await hasText(code.editor.locator(".codelens-decoration"), /9 nodes, 9 classes/);
    assert.deepEqual(await code.notifications.allInnerTexts(), []);
    await code.command("File: Revert File");
  });

  code.test("the diagram shows the arena, and a click jumps to the source", async () => {
    await code.page.getByRole("button", { name: /^Show Diagram/ }).click();
    await hasText(view.find(".summary"), /^17 nodes, 43 links, 9 classes$/);
    await hasCount(view.find(".node"), 17);
    await hasText(view.find(".verdict"), /preserves behavior/);
    await view.node("GalT").click();
    await hasText(code.cursor, /Ln 58, Col 14 \(4 selected\)/);
    await hasCount(view.node("GalT").and(view.find("[aria-current=true]")), 1);
  });

  code.test("the diagram takes the colors of the theme", async () => {
    const fill = (): Promise<string | null> =>
      view.node("CRP").locator("rect").getAttribute("fill");
    const light = await fill();
    await code.goTo(74, 4);
    await code.setTheme("dark");
    await eventually(async () => assert.notEqual(await fill(), light));
    await hasText(code.editor.locator(".codelens-decoration"), /17 nodes/);
    await code.hover(/Class of 3/);
    await code.press("Escape");
    await code.setTheme("light");
    await eventually(async () => assert.equal(await fill(), light));
  });

  code.test("the diagram follows the cursor into a machine, and back", async () => {
    await code.goTo(14, 10);
    await hasText(view.find("h1"), /^machine Gene$/);
    await hasCount(view.node("crp_first").and(view.find("[aria-current=true]")), 1);
    await code.screenshot("a machine");
    await code.goTo(60, 16);
    await hasCount(view.node("AraF").and(view.find("[aria-current=true]")), 1);
  });

  code.test("the quotient has nine nodes, and exports as SVG", async () => {
    await view.switch("Quotient").click();
    await hasCount(view.find(".node"), 9);
    assert.ok((await view.exportedLabels("EColi.svg")).includes("LacY, LacA"));
    await code.screenshot("the quotient");
    await view.switch("Quotient").click();
    await hasCount(view.find(".node"), 17);
  });

  code.test(
    "the diagram follows typing, and keeps its zoom and its last good picture",
    async () => {
      await view.button("Zoom out").click();
      const scale = async (): Promise<string | undefined> =>
        /scale\(.*\)/.exec((await view.find(".content").getAttribute("transform")) ?? "")?.[0];
      const zoom = await scale();
      assert.ok(zoom);

      await code.goTo(55, 3);
      await code.press("Control+Shift+Enter");
      await code.type("node Extra:");
      await hasText(view.find(".notice"), /Showing the last good picture\. Line 55/);
      await hasCount(view.find(".node"), 17);
      await view.node("LacZ").click();
      await hasText(code.cursor, /Ln 57, Col 8 \(4 selected\)/);
      await code.screenshot("broken text");

      await code.goTo(55, 14);
      await code.type(" CRP");
      await hasCount(view.find(".node"), 18);
      await hasCount(view.find(".notice"), 0);
      assert.equal(await scale(), zoom);
      await code.command("File: Revert File");
      await hasCount(view.find(".node"), 17);
      await view.button("Fit to view").click();
    },
  );

  code.test("stepping shows states, takes picks, and goes back", async () => {
    await view.switch("Step").click();
    await hasText(view.status, /^Start\./);
    await code.screenshot("stepping through a larger arena");
    await code.open("coins.arena");
    await hasText(view.find("h1"), /^arena Before$/);
    await view.switch("Step").click();
    await hasText(view.status, /^Start\. Next needs \{toss\} from outside/);
    const pick = code.diagram.getByLabel("Next transition of Right");
    await pick.selectOption({ label: "→ tails on {toss}" });
    await view.button("Next").click();
    await hasText(view.status, /^Step 1\. Next needs nothing from outside/);
    await hasText(view.find(".history [aria-current=true]"), /^\{heads, tails\}$/);
    await hasCount(view.node("Right").filter({ hasText: "In state tails, emits {tails}" }), 1);
    await code.screenshot("stepping");
    await view.button("Back").click();
    await hasCount(view.node("Right").filter({ hasText: "In state air" }), 1);
    assert.equal(await pick.inputValue(), "1");
    await view.switch("Step").click();
  });

  code.test("the witness of coins.arena shows where two coins and one part", async () => {
    await hasText(view.find(".verdict"), /changes behavior/);
    await view.button("Show witness").click();
    const [before, after] = [view.find(".side").first(), view.find(".side").last()];
    await hasCount(before.locator(".node", { hasText: "In state air" }), 2);
    await hasCount(after.locator(".node", { hasText: "In state air" }), 1);
    await hasCount(view.find(".stuck"), 0);
    await hasText(
      view.find(".parting"),
      /1\s*they part\s+\{toss\}\s+\{heads, tails\}\s+can\s+cannot/,
    );

    await view.button("Next").click();
    await hasCount(view.find(".parting[aria-current=true]"), 1);
    await hasCount(before.locator(".node", { hasText: "In state heads" }), 1);
    await hasCount(before.locator(".node", { hasText: "In state tails" }), 1);
    await hasText(after.locator("h2"), /instead emits/);
    await code.screenshot("the witness");
    await view.button("Back").click();
    await hasCount(view.find(".stuck"), 0);
    await view.button("Back to the diagram").click();
    await hasText(view.find("h1"), /^arena Before$/);
  });

  code.test("a new example opens unsaved, and its witness opens from the command", async () => {
    await code.command("View: Focus First Editor Group");
    await code.command("Arena: New Example Model");
    await code.page.getByPlaceholder("Pick a model").fill("unfed");
    await code.entry("unfed-twin").click();
    await hasText(view.find(".summary"), /^3 nodes, 1 link, 2 classes$/);
    await code.goTo(18, 14);
    await code.command("Arena: Show Why a Merge Changes Behavior");
    await hasText(view.find(".summary"), /Fed hears Clock; Unfed does not/);
    await code.screenshot("the witness of an unfed twin");
    await code.command("View: Revert and Close Editor");
  });

  code.test("names stay text", async () => {
    const names = ["<img src=x>", "]]> &amp; \\N", '"; a -> b'];
    const nodes = names.map((name) => JSON.stringify(name)).join(", ");
    await code.open(
      "names.arena",
      `arena "<b>/" { node ${nodes}: M }\nmachine M { initial state s }`,
    );
    await hasText(view.find("h1"), /^arena <b>\/$/);
    await hasCount(view.find(".node"), 3);
    const [shown, inFile] = [
      await view.find("text").allTextContents(),
      await view.exportedLabels("-b-.svg"),
    ];
    for (const name of names) assert.ok(shown.includes(name) && inFile.includes(name), name);
  });

  code.test("a large arena shows the neighborhood of the cursor, and says so", async () => {
    const lines = Array.from(
      { length: 3000 },
      (_, n) => `node n${n}: M; n${n} -> n${(n + 1) % 3000}`,
    );
    await code.open(
      "large.arena",
      `arena Large {\n${lines.join("\n")}\n}\nmachine M { initial state s s -> s }`,
    );
    await code.goTo(1502, 7);
    await hasText(view.find(".omission"), /neighborhood of n1500: 2,\d\d\d nodes/);
    await hasCount(view.node("n1499").or(view.node("n1501")), 2);
  });

  code.test("an arena block in Markdown is highlighted", async () => {
    await code.open("notes.md", "```arena\nmachine Lamp { state dark }\n```\n");
    // Without the grammar the line would be a single token.
    await hasCount(code.lines.locator("span > span", { hasText: /^Lamp$/ }), 1);
  });

  code.test("the view never breached its content security policy", () => {
    assert.deepEqual(code.policyBreaches, []);
  });
});
