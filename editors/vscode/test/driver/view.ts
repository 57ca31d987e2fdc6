import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";

import type { Locator } from "playwright-core";

import { eventually, type Workbench } from "./workbench";

/** The diagram panel of a window. */
export class View {
  constructor(private readonly code: Workbench) {}

  find(selector: string): Locator {
    return this.code.diagram.locator(selector);
  }

  button(name: string): Locator {
    return this.code.diagram.getByRole("button", { name, exact: true });
  }

  switch(name: string): Locator {
    return this.code.diagram.getByRole("switch", { name, exact: true });
  }

  node(name: string): Locator {
    return this.find(`.node[aria-label^="${name}."]`);
  }

  get status(): Locator {
    return this.find(".controls [role=status]");
  }

  /** A row of the chart as it is drawn, with `#` for each moment at which the symbol is there. */
  async hasWave(symbol: string, expected: string): Promise<void> {
    const row = this.find(`.name:text-is("${symbol}") + .signal`);
    await eventually(async () => {
      const drawn = await row.evaluate((signal) =>
        [...document.querySelectorAll(".time")].map((time) => {
          const { x, width } = time.getBoundingClientRect();
          return [...signal.querySelectorAll(".high")].some((high) => {
            const { left, right } = high.getBoundingClientRect();
            return left < x + width / 2 && x + width / 2 < right;
          });
        }),
      );
      assert.equal(drawn.map((isHigh) => (isHigh ? "#" : "_")).join(""), expected);
    });
  }

  /** Exports the view, and gives the labels of the file as an XML parser reads them. */
  async exportedLabels(name: string): Promise<string[]> {
    const { page, server } = this.code;
    const path = join(server.folder, name);
    await this.button("Export as SVG").click();
    const input = page.locator(".quick-input-box input");
    await eventually(async () => assert.equal(await input.inputValue(), path));
    await page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
    await eventually(() => assert.match(readFileSync(path, "utf8"), /<\/svg>\n$/));
    copyFileSync(path, join("out", name));
    return this.find("body").evaluate(
      (_, text) => {
        const parsed = new DOMParser().parseFromString(text, "image/svg+xml");
        if (parsed.querySelector("parsererror, script, img"))
          throw new Error("not a plain picture");
        return [...parsed.querySelectorAll("text")].map((label) => label.textContent);
      },
      readFileSync(path, "utf8"),
    );
  }

  /** Drags the border between the text and the panel. */
  async resize(width: number): Promise<void> {
    const { page } = this.code;
    await eventually(async () => {
      const box = await page.locator("iframe.webview").boundingBox();
      assert.ok(box);
      if (Math.abs(box.width - width) <= 2) return;
      await page.mouse.move(box.x - 1, box.y + box.height / 2);
      await page.mouse.down();
      await page.mouse.move(box.x - 1 + box.width - width, box.y + box.height / 2, { steps: 2 });
      await page.mouse.up();
      assert.fail(`the panel was ${box.width} px wide`);
    });
  }

  /** Checks that nothing that the selector finds reaches past the panel's sides. */
  async isUnclipped(selector: string): Promise<void> {
    await eventually(async () => {
      const clipped = await this.find(selector).evaluateAll((elements) =>
        elements.map((element) => {
          const { left, right } = element.getBoundingClientRect();
          return left < 0 || right > innerWidth ? element.textContent : null;
        }),
      );
      assert.notEqual(clipped.length, 0);
      assert.deepEqual(
        clipped.filter((text) => text !== null),
        [],
      );
    });
  }
}
