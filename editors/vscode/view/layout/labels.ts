import { between } from "./routes";
import type { Point, Route, ShapeEdge, Size } from "./types";

type Rectangle = Point & Size;

/** Puts each label on its edge, as near to the middle as it can be without covering anything. */
export function placeLabels(edges: ShapeEdge[], routes: Route[], boxes: Rectangle[]): void {
  const taken = [...boxes];
  routes.forEach((route, index) => {
    const size = edges[index]?.label;
    if (!size) return;
    let [best, least] = [route.points[0] ?? { x: 0, y: 0 }, Infinity];
    for (let step = 0; step < 19 && least > 0; step++) {
      const fraction = 0.5 + (step % 2 ? 1 : -1) * Math.ceil(step / 2) * 0.05;
      const spot = { ...pointOn(route.points, fraction), ...size };
      const covered = taken.reduce((sum, other) => sum + sharedArea(spot, other), 0);
      if (covered < least) [best, least] = [spot, covered];
    }
    route.label = { x: best.x, y: best.y };
    taken.push({ ...best, ...size });
  });
}

/** `fraction` is below 1, and each cubic segment counts the same. */
export function pointOn(curve: Point[], fraction: number): Point {
  const at = (fraction * (curve.length - 1)) / 3;
  let points = curve.slice(3 * Math.floor(at), 3 * Math.floor(at) + 4);
  while (points.length > 1) {
    points = points.slice(1).map((point, index) => between(points[index] ?? point, point, at % 1));
  }
  return points[0] ?? { x: 0, y: 0 };
}

function sharedArea(a: Rectangle, b: Rectangle): number {
  const width = (a.width + b.width) / 2 - Math.abs(a.x - b.x);
  const height = (a.height + b.height) / 2 - Math.abs(a.y - b.y);
  return Math.max(width, 0) * Math.max(height, 0);
}
