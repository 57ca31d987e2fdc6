import type { Intent } from "../src/diagram/messages";

const host = acquireVsCodeApi();

export function send(intent: Intent): void {
  host.postMessage(intent);
}
