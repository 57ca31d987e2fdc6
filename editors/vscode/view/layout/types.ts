// A layout sees sizes and indices alone, so no name ever reaches Graphviz.

export interface Size {
  width: number;
  height: number;
}

export interface Point {
  x: number;
  y: number;
}

export type Style = Ranks | { kind: "grid" };

export interface Ranks {
  kind: "ranks";
  direction: "LR" | "TB";
  /** Whether ranks follow the order of declaration instead of the arrows. It often takes fewer. */
  inOrder: boolean;
}

export interface Shape {
  nodes: Size[];
  /** Nodes that are best kept next to each other. */
  groups: number[][];
  edges: ShapeEdge[];
  /** A grid may put a label near another edge, which is bearable only if labels are optional. */
  allowsGrid: boolean;
}

export interface ShapeEdge {
  from: number;
  to: number;
  bothWays: boolean;
  label: Size | null;
}

export interface LayoutRequest {
  shape: Shape;
  /** The style on show. It stays unless another can be drawn far larger in `room`. */
  style: Style | undefined;
  room: Size;
}

export interface Layout extends Size {
  style: Style;
  centers: Point[];
  routes: Route[];
}

export interface Route {
  /** A start, then two control points and an end for each cubic segment. */
  points: Point[];
  tailTip: Point | null;
  headTip: Point | null;
  label: Point | null;
}
