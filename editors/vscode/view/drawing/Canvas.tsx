import { createContext, type JSX } from "preact";
import { useContext, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";

import { send } from "../host";
import { LayoutEngine } from "../layout/engine";
import type { Layout, Style } from "../layout/types";
import { Button } from "../panels/Button";
import { Camera } from "./camera";
import type { CaptionedDrawing } from "./export";
import { type Figure, shapeOf } from "./figure";
import { type Drawing, Graph } from "./Graph";
import { PAPER } from "./palette";

const ZOOM_STEP = 1.3;

export const PaletteContext = createContext(PAPER);

/** What each canvas on the page shows, for export. */
export const drawings = new WeakMap<Element, CaptionedDrawing>();

interface CanvasProps {
  figure: Figure;
  /** Each subject keeps its own zoom and style of layout. */
  subject: string;
  caption: string;
}

export function Canvas({ figure, subject, caption }: CanvasProps): JSX.Element {
  const palette = useContext(PaletteContext);
  const svg = useRef<SVGSVGElement>(null);
  const content = useRef<SVGGElement>(null);
  const camera = useRef<Camera>(null);
  const { drawing, busy, failure } = useDrawing(figure, subject, svg);

  useLayoutEffect(() => {
    if (svg.current && content.current) camera.current = new Camera(svg.current, content.current);
    return (): void => camera.current?.dispose();
  }, []);
  useLayoutEffect(() => {
    if (!drawing || !svg.current) return;
    const { focus } = drawing.figure.diagram;
    camera.current?.show(drawing.subject, drawing.layout, drawing.layout.centers[focus ?? -1]);
    drawings.set(svg.current, { ...drawing, caption });
  });

  return (
    <div class="canvas" aria-busy={busy}>
      <svg ref={svg} class="surface" role="group" aria-label={caption}>
        <g ref={content} class="content">
          {drawing && (
            <Graph
              figure={drawing.figure}
              layout={drawing.layout}
              palette={palette}
              onReveal={(range) => send({ type: "reveal", range })}
            />
          )}
        </g>
      </svg>
      {busy && <p class="progress">Laying out…</p>}
      {failure && <p class="progress">The layout failed: {failure.message}</p>}
      <div class="zoom">
        <Button icon="plus" title="Zoom in" onClick={() => camera.current?.zoomBy(ZOOM_STEP)} />{" "}
        <Button
          icon="minus"
          title="Zoom out"
          onClick={() => camera.current?.zoomBy(1 / ZOOM_STEP)}
        />
        <Button icon="fit" title="Fit to view" onClick={() => camera.current?.fit()} />
      </div>
    </div>
  );
}

interface Progress {
  drawing: (Drawing & { subject: string }) | null;
  busy: boolean;
  failure: Error | null;
}

/** The figure with its layout or, until that is ready, the one before. */
function useDrawing(figure: Figure, subject: string, room: { current: Element | null }): Progress {
  const engine = useMemo(() => new LayoutEngine(), []);
  const styles = useMemo(() => new Map<string, Style>(), []);
  const last = useRef<Progress["drawing"]>(null);
  const [finished, setFinished] = useState<{ key: string; outcome: Layout | Error }>();
  const shape = useMemo(() => shapeOf(figure), [figure]);
  const key = JSON.stringify([subject, shape]);

  useLayoutEffect(() => (): void => engine.dispose(), [engine]);
  useLayoutEffect(() => {
    const { clientWidth: width = 1, clientHeight: height = 1 } = room.current ?? {};
    engine.request({
      request: { shape, style: styles.get(subject), room: { width, height } },
      done: (outcome) => {
        if (!(outcome instanceof Error)) styles.set(subject, outcome.style);
        setFinished({ key, outcome });
      },
    });
  }, [key]);

  const outcome = finished?.key === key ? finished.outcome : null;
  if (outcome instanceof Error) return { drawing: null, busy: false, failure: outcome };
  if (outcome) last.current = { figure, subject, layout: outcome };
  return { drawing: last.current, busy: !outcome, failure: null };
}
