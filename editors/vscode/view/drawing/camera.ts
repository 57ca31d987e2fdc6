import { select, type Selection } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform, zoomTransform } from "d3-zoom";

import type { Point, Size } from "../layout/types";

const MARGIN = 18;
const MAX_FIT_SCALE = 1.1;
/** A picture that would have to be smaller to fit starts partly in view, at a comfortable size. */
const MIN_READABLE_SCALE = 0.5;
const COMFORTABLE_SCALE = 0.85;
const SCALES: [number, number] = [0.02, 6];

/** Pans and zooms a picture. It fits the picture until the user takes over, then leaves it be. */
export class Camera {
  private readonly behavior = zoom<SVGSVGElement, unknown>().scaleExtent(SCALES).clickDistance(4);
  private readonly surface: Selection<SVGSVGElement, unknown, null, undefined>;
  private readonly chosen = new Map<string, ZoomTransform>();
  private readonly observer = new ResizeObserver(() => this.place());
  private subject = "";
  private picture: Size = { width: 1, height: 1 };
  private focus: Point | undefined;
  private placing = false;

  constructor(
    private readonly svg: SVGSVGElement,
    content: SVGGElement,
  ) {
    this.behavior.on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      content.setAttribute("transform", transform.toString());
      if (!this.placing) this.chosen.set(this.subject, transform);
    });
    this.surface = select(svg).call(this.behavior).on("dblclick.zoom", null);
    this.observer.observe(svg);
  }

  dispose(): void {
    this.observer.disconnect();
  }

  show(subject: string, picture: Size, focus: Point | undefined): void {
    const isNewPicture = subject !== this.subject || picture !== this.picture;
    const isNewFocus = focus?.x !== this.focus?.x || focus?.y !== this.focus?.y;
    [this.subject, this.picture, this.focus] = [subject, picture, focus];
    if (isNewPicture) this.place();
    else if (isNewFocus) this.move(this.revealing(zoomTransform(this.svg)));
  }

  zoomBy(factor: number): void {
    this.behavior.scaleBy(this.surface, factor);
  }

  fit(): void {
    this.chosen.delete(this.subject);
    this.move(this.centered(this.fittingScale()));
  }

  private place(): void {
    // A hidden view has no size to fit into.
    if (this.svg.clientWidth === 0) return;
    const whole = this.fittingScale();
    const automatic = this.centered(whole < MIN_READABLE_SCALE ? COMFORTABLE_SCALE : whole);
    this.move(this.revealing(this.chosen.get(this.subject) ?? automatic));
  }

  private move(transform: ZoomTransform): void {
    if (this.chosen.has(this.subject)) this.chosen.set(this.subject, transform);
    this.placing = true;
    this.behavior.transform(this.surface, transform);
    this.placing = false;
  }

  private fittingScale(): number {
    const { clientWidth, clientHeight } = this.svg;
    const { width, height } = this.picture;
    const whole = Math.min(
      (clientWidth - 2 * MARGIN) / width,
      (clientHeight - 2 * MARGIN) / height,
    );
    return Math.max(Math.min(whole, MAX_FIT_SCALE), SCALES[0]);
  }

  private centered(scale: number): ZoomTransform {
    const { clientWidth, clientHeight } = this.svg;
    const { width, height } = this.picture;
    const start = (room: number, size: number): number =>
      Math.max((room - size * scale) / 2, MARGIN);
    return zoomIdentity
      .translate(start(clientWidth, width), start(clientHeight, height))
      .scale(scale);
  }

  /** Pans to the cursor's node if it is out of sight. */
  private revealing(transform: ZoomTransform): ZoomTransform {
    if (!this.focus) return transform;
    const [x, y] = transform.apply([this.focus.x, this.focus.y]);
    const pan = (at: number, room: number): number =>
      at < 0 || at > room ? (room / 2 - at) / transform.k : 0;
    return transform.translate(pan(x, this.svg.clientWidth), pan(y, this.svg.clientHeight));
  }
}
