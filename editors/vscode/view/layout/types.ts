// A layout sees sizes and indices alone, so no name ever reaches Graphviz.

export interface Size {
  width: number;
  height: number;
}

export interface Point {
  x: number;
  y: number;
}

export type Direction = "LR" | "TB";

export interface Shape {
  nodes: Size[];
  edges: { from: number; to: number; bothWays: boolean; label: Size | null }[];
}

export interface LayoutRequest {
  shape: Shape;
  /** Without one, the direction that fills `room` best. */
  direction: Direction | undefined;
  room: Size;
}

export interface Layout extends Size {
  direction: Direction;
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
