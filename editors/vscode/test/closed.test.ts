// Closed arenas: assertions as you type, the replay of a failing run, and the stepper.

import assert from "node:assert/strict";
import { describe } from "node:test";

import type { Locator } from "playwright-core";

import { View } from "./driver/view";
import { eventually, hasCount, hasText, Workbench } from "./driver/workbench";

/** It needs `coin` to go on, may then serve either drink, and jams after tea. */
const VENDOR = `machine Vendor {
  initial state idle
  state tea emits {"<img src=x>"}
  state "<b>coffee" emits {coffee}
  idle -> tea when coin
  idle -> "<b>coffee" when coin and not weak
  "<b>coffee" -> idle
}
arena Hall {
  inputs {coin, weak}
  node "<i>V": Vendor
  assert never "<img src=x>"
}
`;

describe("closed arenas in VS Code", () => {
  const code = new Workbench("closed");
  const view = new View(code);
  const assertion = (text: string): Locator => code.lines.filter({ hasText: text });
  const lens = (): Locator => code.editor.locator(".codelens-decoration a", { hasText: /Replay/ });
  const chart = (): Locator => code.diagram.getByRole("slider");

  /** Lenses are found by where they are drawn, since the page has them in any order. */
  async function clickLensAbove(text: string): Promise<void> {
    await eventually(async () => {
      const line = await assertion(text).boundingBox();
      for (const candidate of await lens().all()) {
        const box = await candidate.boundingBox();
        if (line && box && box.y < line.y && line.y - box.y < 1.5 * line.height) {
          return candidate.click();
        }
      }
      assert.fail(`no lens is above ${text}`);
    });
  }

  code.test("each assertion shows that it holds", async () => {
    await code.open("crossing.arena");
    await code.goTo(40, 3);
    await hasCount(assertion("assert").filter({ hasText: /✓\sholds/ }), 4);
    await code.command("Arena: Show Diagram");
    await hasText(view.find("h1"), /^closed arena Crossing$/);
    await hasCount(view.find(".assertions .holds"), 4);
  });

  code.test("a wrong guard flags its assertion, with the run", async () => {
    await code.goTo(27, 28);
    await code.press("Shift+End");
    await code.type("drive");
    await code.goTo(40, 4);
    await hasText(assertion("never (drive and walk)"), /✗\sfails/);
    await hasText(view.find(".assertions .fails").first(), /never \(drive and walk\)/);
    await code.hover(/waiting[^]*crossing/);
    await code.screenshot("the run in a hover");
    await code.press("Escape");
  });

  code.test("one click replays the run", async () => {
    await clickLensAbove("never (drive and walk)");
    await hasText(view.find("h1"), /never \(drive and walk\) fails/);
    await hasText(view.status, /^Start\./);
    await hasCount(view.find(".node.changed"), 0);
    await view.button("Play").click();
    await hasText(view.status, /^Step 1 of 1\..*Walkers goes to crossing/);
    await hasCount(view.node("Walkers").and(view.find(".changed")), 1);
    await hasCount(view.node("Cars").and(view.find(".changed")), 0);
    await view.hasWave("drive", "##");
    await view.hasWave("walk", "_#");
    await hasText(view.find(".time.fault"), /^1$/);
    await hasCount(view.find(".loop"), 0);
  });

  code.test("each failing assertion has its own run", async () => {
    await code.setTheme("dark");
    await clickLensAbove("eventually walk");
    await hasText(view.find("h1"), /eventually walk\) fails/);
    await view.find(".time.fault").click();
    await hasText(view.status, /^Step 2 of 4\. On \{press\}/);
    await hasCount(view.find(".canvas[aria-busy=false] .node.changed"), 2);
    await code.page.locator(".part.editor").screenshot({ path: "out/overview.png" });
    await code.setTheme("light");
  });

  code.test("undo clears the failure, and ends the replay", async () => {
    await code.command("View: Focus First Editor Group");
    await code.press("Control+z");
    await hasCount(code.page.locator(".tab.dirty"), 0);
    await code.goTo(40, 3);
    await hasCount(assertion("assert").filter({ hasText: /✓\sholds/ }), 4);
    await hasCount(code.editor.locator(".squiggly-error").or(lens()), 0);
    await hasCount(view.find(".assertions .holds"), 4);
  });

  code.test("the stepper has a switch for each input, and draws the run", async () => {
    await view.switch("Step").click();
    await view.hasWave("press", "__");
    await view.switch("press").press("Space");
    await view.hasWave("request", "_#");
    await view.button("Next").press("Enter");
    await hasText(view.status, /^Step 1\./);
    await view.switch("press").press("Space");
    await view.hasWave("press", "_#_");
    for (const step of [2, 3, 4]) {
      await chart().press("ArrowRight");
      await hasText(view.status, new RegExp(`^Step ${step}\\.`));
    }
    await view.hasWave("drive", "##____");
    await view.hasWave("walk", "____#_");
    await hasCount(view.find("select"), 0);
    await code.screenshot("the timing chart");
    await chart().press("Home");
    await view.hasWave("press", "_#");
  });

  code.test("a run that never ends is drawn as a loop", async () => {
    await code.open("token-ring.arena");
    await view.button("Replay").click();
    await hasText(view.find("h1"), /always eventually t4 fails/);
    await hasCount(view.find(".loop"), 1);
    await chart().press("End");
    await hasText(view.status, /On \{hold\}.*Step 1 follows again/);
    await view.button("Next").click();
    await hasText(view.status, /^Step 1 of 1, again/);
    await view.find("[title^='Step on from here']").click();
    await view.hasWave("hold", "_#_");
  });

  code.test("the stepper offers only possible steps, and asks only at a real choice", async () => {
    await code.open("vendor.arena", VENDOR);
    await code.goTo(10, 3);
    await hasText(view.find("h1"), /Hall/);
    await view.resize(300);
    await view.switch("Step").click();
    await hasCount(view.switch("coin").and(view.find("[aria-checked=true]:disabled")), 1);
    await hasText(view.find(".question"), /<i>V goes to[^]*<b>coffee when coin and not weak/);
    await view.isUnclipped("select, .steps button, .time");
    await code.screenshot("a real choice");
    await view.find("select").selectOption({ index: 1 });
    await view.hasWave("coffee", "_#");
    await view.switch("weak").click();
    await hasCount(view.find("select"), 0);
    await view.button("Next").click();
    await hasText(view.status, /Stuck.*<i>V/);
    assert.ok(await view.button("Next").isDisabled());
  });

  code.test("the command replays a run, whose names stay text", async () => {
    await code.goTo(12, 3);
    await code.command("Arena: Replay the Run of a Failing Assertion");
    await hasText(view.find("h1"), /never "<img src=x>" fails/);
    await view.hasWave("<img src=x>", "_#");
    await hasText(view.find(".name.states"), /^<i>V$/);
    await hasCount(view.find("img, i"), 0);
    await view.isUnclipped("h1, .steps button, .time");
    assert.deepEqual(code.policyBreaches, []);
  });

  code.test("an assertion whose premise is never met is not shown as a plain success", async () => {
    await code.open("operon.arena");
    await code.goTo(31, 1);
    await code.press("End");
    await code.type("\nassert lactose implies Digestion");
    await hasText(assertion("lactose implies"), /✓\sholds\svacuously/);
    await code.command("Arena: Show Diagram");
    await hasCount(view.find(".assertions .holds"), 3);
    await hasText(
      view.find(".assertions .doubtful"),
      /its premise lactose never holds at the start/,
    );
    const formula = await view.find(".doubtful > button").boundingBox();
    const caveat = await view.find(".doubtful > .outcome").boundingBox();
    assert.ok(formula && caveat);
    assert.ok(formula.y + formula.height <= caveat.y + 1, "the caveat is below the assertion");
    await code.screenshot("a vacuous assertion");
  });
});
