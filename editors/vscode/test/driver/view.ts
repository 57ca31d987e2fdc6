import assert from "node:assert/strict";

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
