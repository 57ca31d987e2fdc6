import { type ComponentChildren, createContext, type JSX } from "preact";
import { useContext, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";

import { send } from "../host";
import { LayoutEngine } from "../layout/engine";
import type { Layout, Size, Style } from "../layout/types";
import { Button } from "../panels/Button";
import { Camera } from "./camera";
import type { CaptionedDrawing } from "./export";
import { type Figure, shapeOf } from "./figure";
import { type Drawing, Graph } from "./Graph";
import { PAPER } from "./palette";

const ZOOM_STEP = 1.3;
/** The picture is laid out afresh once a side of its room has changed by this factor. */
const RESHAPED = 1.25;

export const PaletteContext = createContext(PAPER);

/** What each canvas on the page shows, for export. */
export const drawings = new WeakMap<Element, CaptionedDrawing>();

interface CanvasProps {
  figure: Figure;
  /** Each subject keeps its own zoom and style of layout. */
  subject: string;
  caption: string;
  /** Shown beside the zoom buttons. */
  children?: ComponentChildren;
}

export function Canvas({ figure, subject, caption, children }: CanvasProps): JSX.Element {
  const palette = useContext(PaletteContext);
  const svg = useRef<SVGSVGElement>(null);
  const content = useRef<SVGGElement>(null);
  const camera = useRef<Camera>(null);
  const { drawing, busy, failure } = useDrawing(figure, subject, useRoom(svg));

  useLayoutEffect(() => {
    if (svg.current && content.current) camera.current = new Camera(svg.current, content.current);
    return (): void => camera.current?.dispose();
  }, []);
  useLayoutEffect(() => {
    if (!drawing || !svg.current) return;
    const { focus } = drawing.figure;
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
      <div class="strip">
        <div class="options">{children}</div>
        <Button icon="plus" title="Zoom in" onClick={() => camera.current?.zoomBy(ZOOM_STEP)} />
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

/** The size of an element, give or take. It is null until the element has been visible. */
function useRoom(element: { current: Element | null }): Size | null {
  const [room, setRoom] = useState<Size | null>(null);
  useLayoutEffect(() => {
    const isNear = (a: number, b: number): boolean => Math.max(a / b, b / a) < RESHAPED;
    const measure = (): void => {
      const { clientWidth: width = 0, clientHeight: height = 0 } = element.current ?? {};
      if (width === 0 || height === 0) return;
      setRoom((old) =>
        old && isNear(old.width, width) && isNear(old.height, height) ? old : { width, height },
      );
    };
    const observer = new ResizeObserver(measure);
    if (element.current) observer.observe(element.current);
    measure();
    return (): void => observer.disconnect();
  }, []);
  return room;
}

interface Progress {
  drawing: (Drawing & { subject: string }) | null;
  busy: boolean;
  failure: Error | null;
}

/** The figure with its layout or, until that is ready, the one before. */
function useDrawing(figure: Figure, subject: string, room: Size | null): Progress {
  const engine = useMemo(() => new LayoutEngine(), []);
  const styles = useMemo(() => new Map<string, Style>(), [room]);
  const last = useRef<Progress["drawing"]>(null);
  const [finished, setFinished] = useState<{ key: string; outcome: Layout | Error }>();
  const shape = useMemo(() => shapeOf(figure), [figure]);
  const key = JSON.stringify([subject, shape, room]);

  useLayoutEffect(() => (): void => engine.dispose(), [engine]);
  useLayoutEffect(() => {
    if (!room) return;
    engine.request({
      request: { shape, style: styles.get(subject), room },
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
