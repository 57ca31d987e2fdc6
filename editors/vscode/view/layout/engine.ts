import type { Layout, LayoutRequest } from "./types";

/** The bundled text of worker.ts: a webview can start a worker from a blob only. */
declare const LAYOUT_WORKER: string;

/** A layout that is no longer wanted gets this long to finish before its worker is replaced. */
const GRACE_MS = 1500;

const script = URL.createObjectURL(new Blob([LAYOUT_WORKER], { type: "text/javascript" }));

/** Starting Graphviz takes long enough to see, so a view hands its worker on to the next. */
const idle: Worker[] = [];

interface Job {
  request: LayoutRequest;
  done: (outcome: Layout | Error) => void;
}

/** Lays out off the page's thread, one shape at a time. Only the newest request is answered. */
export class LayoutEngine {
  private worker: Worker | undefined;
  private running: Job | undefined;
  private waiting: Job | undefined;
  private impatience: number | undefined;

  request(job: Job): void {
    this.waiting = job;
    if (this.running) {
      this.impatience ??= setTimeout(() => {
        this.dispose();
        this.startNext();
      }, GRACE_MS);
    } else {
      this.startNext();
    }
  }

  dispose(): void {
    clearTimeout(this.impatience);
    if (this.running) this.worker?.terminate();
    else if (this.worker) idle.push(this.worker);
    this.worker = undefined;
  }

  private startNext(): void {
    clearTimeout(this.impatience);
    [this.running, this.waiting, this.impatience] = [this.waiting, undefined, undefined];
    if (!this.running) return;
    this.worker ??= idle.pop() ?? new Worker(script);
    this.worker.onmessage = ({ data }: MessageEvent<Layout>): void => this.finish(data);
    this.worker.onerror = ({ message }): void => {
      this.dispose();
      this.finish(new Error(message));
    };
    this.worker.postMessage(this.running.request);
  }

  private finish(outcome: Layout | Error): void {
    if (!this.waiting) this.running?.done(outcome);
    this.startNext();
  }
}
