import assert from "node:assert/strict";
import { test } from "node:test";

import { layOutOnGrid } from "../view/layout/grid";
import { pointOn } from "../view/layout/labels";
import type { Point, Shape } from "../view/layout/types";

test("on a grid, every edge joins its two boxes and passes behind none", () => {
  let seed = 7;
  const below = (limit: number): number => (seed = (seed * 48271) % 0x7fffffff) % limit;
  for (let round = 0; round < 60; round++) {
    const count = 1 + below(40);
    const shape: Shape = {
      nodes: Array.from({ length: count }, () => ({
        width: 60 + below(120),
        height: 32 + 12 * below(3),
      })),
      edges: Array.from({ length: below(3 * count) }, () => ({
        from: below(count),
        to: below(count),
        bothWays: below(3) === 0,
        label: round % 4 === 0 ? { width: 20 + below(60), height: 15 } : null,
      })),
      groups: [],
      allowsGrid: true,
    };
    const layout = layOutOnGrid(shape, { width: 200 + below(1200), height: 200 + below(800) });
    /** How far a point is outside a box. */
    const outside = (point: Point | null | undefined, node: number): number => {
      const [center, size] = [layout.centers[node], shape.nodes[node]];
      assert.ok(point && center && size);
      return Math.max(
        Math.abs(point.x - center.x) - size.width / 2,
        Math.abs(point.y - center.y) - size.height / 2,
      );
    };
    assert.equal(new Set(layout.centers.map(({ x, y }) => `${x} ${y}`)).size, count);
    shape.edges.forEach(({ from, to, bothWays, label }, index) => {
      const route = layout.routes[index];
      assert.ok(route);
      assert.ok(Math.abs(outside(bothWays ? route.tailTip : route.points[0], from)) < 0.01);
      assert.ok(Math.abs(outside(route.headTip, to)) < 0.01);
      assert.equal(route.label === null, label === null);
      for (let fraction = 0.005; fraction < 1; fraction += 0.01) {
        const point = pointOn(route.points, fraction);
        assert.ok(point.x >= 0 && point.x <= layout.width);
        assert.ok(point.y >= 0 && point.y <= layout.height);
        assert.ok(shape.nodes.every((_, node) => outside(point, node) >= 0));
      }
    });
  }
});
