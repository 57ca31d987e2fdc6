// How the diagram copes with links, large arenas and a narrow panel.

import assert from "node:assert/strict";
import { describe } from "node:test";

import { View } from "./driver/view";
import { eventually, hasCount, hasText, Workbench } from "./driver/workbench";

const RELAY = `machine Relay(heard, said) {
  initial state quiet
  state loud emits {said}
  quiet -> quiet on {noise}
  quiet -> loud on {heard}
  loud -> loud
}
machine Source { initial state up emits {first} up -> up }
arena Line {
  node Source
  node A: Relay(first, second)
  node B: Relay(second, third)
  Source -> A
  A -> B
}
`;

/** 12 regulators, and 24 operons of 2 to 5 twin genes that hear two of them and answer one. */
function operons(): string {
  const lines = Array.from({ length: 12 }, (_, n) => `node R${n}: Part(p${n}, r${n})`);
  for (let n = 0; n < 24; n++) {
    const genes = Array.from({ length: 2 + (n % 4) }, (_, k) => `g${n}_${k}`).join(", ");
    const [own, other] = [n % 12, (n + 1 + ((n * 7) % 11)) % 12];
    lines.push(`node ${genes}: Part(r${own}, p${n})`);
    lines.push(`R${own}, R${other} -> ${genes}`, `${genes} -> R${own}`);
  }
  const machine = "machine Part(a, b) { initial state s state t emits {b} s -> t on {a} t -> s }";
  return `arena Operons {\n${lines.join("\n")}\n}\n${machine}\n`;
}

describe("the diagram in VS Code", () => {
  const code = new Workbench("diagram");
  const view = new View(code);

  /** All boxes are in sight and legible, and no edge passes behind one. */
  async function isReadable(boxes: number, leastHeight: number): Promise<void> {
    await hasCount(view.find(".canvas[aria-busy=false] .node"), boxes);
    await eventually(async () => {
      const faults = await view.find(".surface").evaluate((surface, leastHeight) => {
        const room = surface.getBoundingClientRect();
        const points = [...surface.querySelectorAll<SVGPathElement>(".line")].flatMap((line) =>
          Array.from({ length: 50 }, (_, n) =>
            line
              .getPointAtLength((line.getTotalLength() * (n + 0.5)) / 50)
              .matrixTransform(line.getScreenCTM() ?? undefined),
          ),
        );
        return [...surface.querySelectorAll(".node > g")].flatMap((node) => {
          const { left, right, top, bottom, height } = node.getBoundingClientRect();
          const isOut =
            left < room.left || right > room.right || top < room.top || bottom > room.bottom;
          const hides = points.some(
            ({ x, y }) => x > left + 1 && x < right - 1 && y > top + 1 && y < bottom - 1,
          );
          return isOut || hides || height < leastHeight ? { isOut, hides, height } : [];
        });
      }, leastHeight);
      assert.deepEqual(faults, []);
    });
  }

  code.test("links show their symbols", async () => {
    await code.open("relay.arena", RELAY);
    await code.goTo(12, 8);
    await code.command("Arena: Show Diagram");
    const labels = async (): Promise<string[]> => view.find(".label text").allTextContents();
    await eventually(async () => assert.deepEqual(await labels(), ["first", "second"]));
    await view.switch("Symbols").click();
    await hasCount(view.find(".label"), 0);
    await view.switch("Symbols").click();
  });

  code.test("the stepper prefers what the links supply", async () => {
    await view.switch("Step").click();
    const picked = (node: string): Promise<string> =>
      code.diagram.getByLabel(`Next transition of ${node}`).locator(":checked").innerText();
    assert.equal(await picked("A"), "→ loud on {first}");
  });

  code.test("a link that carries a symbol differs from one at the cursor", async () => {
    await hasCount(view.find(".edge.carrying"), 1);
    assert.deepEqual(await view.find(".carried").allTextContents(), ["first"]);
    const [carrying, touched] = [view.find(".carrying .line"), view.find(".band + .line")];
    for (const attribute of ["stroke", "stroke-width"]) {
      assert.notEqual(
        await carrying.getAttribute(attribute),
        await touched.getAttribute(attribute),
      );
    }
  });

  code.test("a hundred genes are folded into a picture that fits", async () => {
    await code.open("operons.arena", operons());
    await hasText(view.find(".summary"), /^96 nodes, 252 links, 36 classes$/);
    await isReadable(36, 24);
    await code.screenshot("folded genes");
    await view.node("g3_0, g3_1, g3_2, g3_3, g3_4").click();
    await hasText(code.cursor, /Ln 23, Col 6 \(4 selected\)/);
    await view.switch("Fold").click();
    await isReadable(96, 16);
    await code.screenshot("unfolded genes");
    await view.switch("Fold").click();
  });

  code.test("the layout follows the shape of the panel", async () => {
    await view.resize(300);
    await isReadable(36, 16);
  });

  code.test("a narrow panel clips no column of the stepper", async () => {
    await code.open("ecoli.arena");
    await hasText(view.find("h1"), /EColi/);
    await view.switch("Step").click();
    await hasCount(view.find("tbody tr"), 17);
    for (const width of [490, 300]) {
      await view.resize(width);
      await view.isUnclipped("td, select, header button, .controls > *");
    }
  });

  code.test("a witness says what the other side does, even in a narrow panel", async () => {
    await code.open("coins.arena");
    await hasText(view.find("h1"), /Before/);
    await view.button("Show witness").click();
    await view.button("Next").click();
    const merged = view.find(".side").last();
    await hasText(merged.locator("h2"), /instead emits \{(heads|tails)\} on \{toss\}/);
    await hasCount(merged.locator(".node.changed", { hasText: /air → (heads|tails)/ }), 1);
    await hasText(view.find(".instead"), /\{toss\}\s+\{(heads|tails)\}\s+can/);
    await view.isUnclipped("td, .tag, header button, .controls > *");
  });
});
