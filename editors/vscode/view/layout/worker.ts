import { instance } from "@viz-js/viz";

import { layOut } from "./choose";
import type { LayoutRequest } from "./types";

const viz = instance();

addEventListener("message", ({ data }: MessageEvent<LayoutRequest>) => {
  viz.then((ready) => postMessage(layOut(ready, data))).catch(reportError);
});
