// A run made by hand is the user's work: no edit and no look at another file loses it.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "node:test";

import { View } from "./driver/view";
import { hasCount, hasText, Workbench } from "./driver/workbench";

const COIN = `machine Coin {
  initial state air
  state heads emits {h}
  state tails emits {t}
  air -> heads on {toss}
  air -> tails on {toss}
  heads -> air
  tails -> air
}
arena Game {
  node Left, Right: Coin
}
`;
const LAMP = `machine Lamp {
  initial state off
  state on emits {lit}
  off -> on when press
  off -> off otherwise
  on -> on
}
`;
const ROOM = `import "lamp.arena"
arena Room {
  inputs {press}
  node Desk: Lamp
  assert never lit
}
`;

describe("runs made by hand in VS Code", () => {
  const code = new Workbench("runs");
  const view = new View(code);
  const notice = (): ReturnType<View["find"]> => view.find(".notice");

  async function isAtStep(step: number): Promise<void> {
    await hasText(view.status, new RegExp(`^Step ${step}\\.`));
    await hasCount(notice(), 0);
  }

  async function hasWholeRun(input = "want1"): Promise<void> {
    await view.hasWave(input, "_#######");
    await isAtStep(6);
    await view.hasWave("busy1", "___#____");
    await view.hasWave("busy2", "______#_");
  }

  code.test("six quick steps are all taken", async () => {
    await code.open("mutex.arena");
    await code.goTo(42, 3);
    await code.command("Arena: Show Diagram");
    await view.switch("Step").click();
    await view.switch("want1").click();
    await view.hasWave("want1", "_#");
    await view.switch("want2").click();
    await view.button("Next").click({ clickCount: 6 });
    await hasWholeRun();
  });

  code.test("a line that is commented out halts the run, and undo brings it back", async () => {
    await code.goTo(10, 3);
    await code.press("Control+/");
    await hasText(notice(), /stops following your run at step 2 of 6: A, B cannot move/);
    await code.screenshot("a run that the text does not follow");
    await code.press("Control+z");
    await hasWholeRun();
  });

  code.test("the run outlives a guard that is typed anew", async () => {
    await code.goTo(10, 22);
    await code.press("Shift+End");
    await code.type("when ");
    await hasText(notice(), /last good picture/);
    await code.type("grant");
    await hasText(notice(), /step 2 of 6/);
    await code.press("Control+ArrowLeft");
    await code.type("not ");
    await hasWholeRun();
  });

  code.test("a step that now ends elsewhere is named, and going back keeps the rest", async () => {
    await code.goTo(11, 14);
    await code.press("Shift+End");
    await code.type("waiting");
    await hasText(notice(), /step 4 of 6: A goes to waiting, not to idle/);
    await view.button("Go to step 3").click();
    await isAtStep(3);
    await code.goTo(11, 14);
    await code.press("Shift+End");
    await code.type("idle");
    await hasText(view.find(".chart"), /request2/);
    await view.hasWave("request1", "_###_");
    await view.button("Next").click({ clickCount: 3 });
    await hasWholeRun();
  });

  code.test("a renamed input, node, state or arena carries over, and so does undo", async () => {
    await code.rename(40, 12, "zeal");
    await hasWholeRun("zeal");
    await code.rename(43, 8, "Ann");
    await view.node("Ann").waitFor();
    await code.rename(5, 10, "queued");
    await view
      .node("Ann")
      .filter({ hasText: /queued/ })
      .waitFor();
    await code.rename(39, 8, "Lock");
    await hasText(view.find("h1"), /Lock/);
    await hasWholeRun("zeal");
    await code.press("Control+z", "Control+z", "Control+z", "Control+z");
    await hasText(view.find("h1"), /Mutex/);
    await hasWholeRun();
  });

  code.test(
    "the run waits for an arena that is cut out, and for a result to be closed",
    async () => {
      await code.goTo(39, 1);
      await code.press("Control+Shift+End", "Delete");
      await hasText(notice(), /no arena Mutex now/);
      await code.press("Control+z");
      await hasWholeRun();
      await code.command("Arena: Show Diagram");
      await code.command("Arena: Show Attractors");
      await view.button("Back to the diagram").click();
      await view.switch("Step").click();
      await hasWholeRun();
      const labels = await view.exportedLabels("Mutex.svg");
      assert.deepEqual(labels.slice(labels.indexOf("Step")).slice(7, 11), [
        "6",
        "next",
        "want1",
        "want2",
      ]);
    },
  );

  code.test("a run that waits outlives a rename, and a run of another arena", async () => {
    const leaveWaiting = async (): Promise<void> => {
      await code.goTo(42, 3);
      await code.command("Arena: Show Attractors");
      await view.button("Back to the diagram").click();
    };
    await leaveWaiting();
    await code.rename(39, 8, "Lock");
    await hasText(view.find("h1"), /Lock/);
    await view.switch("Step").click();
    await hasWholeRun();

    await leaveWaiting();
    await code.goTo(38, 1);
    await code.type("arena Other { node Exclusion }");
    await hasText(view.find("h1"), /Other/);
    await view.switch("Step").click();
    await hasText(view.status, /^Start\./);
    await view.switch("Step").click();
    await code.goTo(42, 3);
    await hasText(view.find("h1"), /Lock/);
    await view.switch("Step").click();
    await hasWholeRun();
  });

  code.test("an open arena's picks carry over renames and the quotient", async () => {
    await code.open("coin.arena", COIN);
    await code.goTo(11, 3);
    await hasText(view.find("h1"), /Game/);
    await view.switch("Step").click();
    await code.diagram.getByLabel("Next transition of Left").selectOption({ index: 1 });
    await view.button("Next").click();
    await hasText(view.status, /^Step 1\./);
    await code.rename(4, 10, "number");
    await code.rename(11, 9, "First");
    await code.rename(5, 21, "flip");
    await hasText(view.find(".history"), /on \{flip\} →\s*\{h, t\}/);
    await view
      .node("First")
      .filter({ hasText: /number/ })
      .waitFor();
    await isAtStep(1);
    await view.switch("Quotient").click();
    await hasText(view.find(".history"), /on \{flip\} →\s*\{t\}/);
    await view.switch("Quotient").click();
  });

  code.test("each file keeps its run", async () => {
    await code.open("mutex.arena");
    await hasWholeRun();
  });

  code.test("a definition in an imported file ends neither a run nor a replay", async () => {
    const visitLamp = async (): Promise<void> => {
      await code.goTo(4, 15);
      await code.press("F12");
      await code.page.locator('.monaco-editor.focused[data-uri$="/lamp.arena"]').waitFor();
    };
    writeFileSync(join(code.server.folder, "lamp.arena"), LAMP);
    await code.open("room.arena", ROOM);
    await hasText(view.find("h1"), /Room/);
    await view.switch("Step").click();
    await view.switch("press").click();
    await view.button("Next").click();
    await isAtStep(1);
    await visitLamp();
    await code.rename(3, 9, "bright");
    await view
      .node("Desk")
      .filter({ hasText: /bright/ })
      .waitFor();
    await isAtStep(1);

    await code.open("room.arena");
    await code.command("Arena: Replay the Run of a Failing Assertion");
    await hasText(view.find("h1"), /never lit fails/);
    await view.button("Next").click();
    await visitLamp();
    await code.rename(3, 9, "glowing");
    await hasText(view.status, /^Step 1 of 1.*Desk goes to glowing/);
    await view.button("Back to the diagram").click();
    await hasText(view.find("h1"), /^machine Lamp$/);
  });

  code.test("replaying with a typo in the arena names the error", async () => {
    await code.open("room.arena");
    await code.goTo(4, 18);
    await code.type("x");
    await code.goTo(5, 3);
    await code.command("Arena: Replay the Run of a Failing Assertion");
    await hasText(code.notifications, /error in line 4 first: .*Lampx/);
    await code.screenshot("a typo before a replay");
    await code.notifications.getByRole("button", { name: "Go to Error" }).click();
    await hasText(code.cursor, /Ln 4, Col 14 \(5 selected\)/);
  });
});
