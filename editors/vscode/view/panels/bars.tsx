import type { ComponentChildren, JSX } from "preact";

import type { Notice } from "../../src/diagram/messages";
import type { Diagram } from "../../src/protocol";
import { drawSheet, sheets } from "../chart/sheet";
import { drawings } from "../drawing/Canvas";
import { exportSvg } from "../drawing/export";
import { send } from "../host";
import { count, printable } from "../words";
import { Button, Icon } from "./Button";

export function NoticeBar({ notice }: { notice: Notice | null }): JSX.Element | null {
  if (!notice) return null;
  const { text, action } = notice;
  return (
    <p class="notice" role="status">
      <Icon name="warning" />
      <span>{printable(text)}</span>
      {action && (
        <Button kind="link" onClick={() => send(action.intent)}>
          {action.title}
        </Button>
      )}
    </p>
  );
}

export function OmissionBar({ diagram }: { diagram: Diagram }): JSX.Element | null {
  const text = omissions(diagram);
  return text ? <p class="omission">{text} Move the cursor to see another part.</p> : null;
}

export function omissions({ kind, nodes, cut }: Diagram): string {
  if (!cut) return "";
  const [node, edge] = kind === "arena" ? ["node", "link"] : ["state", "edge"];
  const center = printable(nodes[cut.center]?.name ?? "");
  const leftOut = `${count(cut.omittedNodes, node)} and ${count(cut.omittedEdges, edge)}`;
  return `Showing the neighborhood of ${center}: ${leftOut} are left out.`;
}

/** The header of a view that stands in for the diagram until it is closed. */
export function ResultHeader({ children }: { children: ComponentChildren }): JSX.Element {
  const close = (): void => send({ type: "setMode", mode: "diagram" });
  return (
    <header>
      <div class="heading">{children}</div>
      <div class="tools">
        <ExportButton />
        <Button icon="close" title="Back to the diagram" onClick={close} />
      </div>
    </header>
  );
}

export function ExportButton(): JSX.Element {
  return <Button icon="save" title="Export as SVG" onClick={exportPage} />;
}

export function exportPage(): void {
  const shown = [...document.querySelectorAll(".surface")].flatMap(
    (svg) => drawings.get(svg) ?? [],
  );
  const [first] = shown;
  if (!first) return;
  const captioned = shown.map((drawing) => {
    const caption = [drawing.caption, omissions(drawing.figure.diagram)].filter(Boolean).join(". ");
    return { ...drawing, caption };
  });
  const chart = document.querySelector(".chart");
  const sheet = chart && sheets.get(chart)?.();
  const svg = exportSvg(captioned, sheet ? drawSheet(sheet) : undefined);
  send({ type: "save", name: first.figure.diagram.name, svg });
}
