import type { JSX } from "preact";

import type { Notice, Scene } from "../../src/diagram/messages";
import type { Diagram, Simulation } from "../../src/protocol";
import { send } from "../host";
import { printable } from "../words";
import { Assertions } from "./Assertions";
import { Button, Icon, Switch } from "./Button";
import { ExportButton, NoticeBar, OmissionBar } from "./bars";
import { ClosedStepper } from "./ClosedStepper";
import { Picture } from "./Picture";
import { Stepper } from "./Stepper";

const VERDICTS = {
  preserved: { icon: "check", text: "Merging every class preserves behavior." },
  changed: { icon: "warning", text: "Merging every class changes behavior." },
  unverified: { icon: "question", text: "Merging every class: behavior not verified." },
  checking: { icon: "question", text: "Checking whether merging preserves behavior…" },
} as const;

interface Run {
  simulation: Simulation;
  steps: number;
}

interface DiagramViewProps {
  scene: Scene;
  diagram: Diagram;
  run: Run | undefined;
}

export function DiagramView({ scene, diagram, run }: DiagramViewProps): JSX.Element {
  const simulation = run?.simulation;
  const { kind, quotient } = diagram;
  const isOutdated = scene.notice !== null;
  const name = printable(diagram.name);
  return (
    <>
      <header>
        <div class="heading">
          <h1 title={name}>
            <span class="kind">{kind === "arena" && diagram.closed ? "closed arena" : kind}</span>{" "}
            {name}
          </h1>
          <p class="summary">{diagram.summary}</p>
        </div>
        <div class="tools">
          <Switch
            label="Quotient"
            title={`Merge each class of ${kind === "arena" ? "nodes" : "states"}`}
            on={quotient}
            disabled={isOutdated}
            onChange={(on) => send({ type: "setQuotient", quotient: on })}
          />
          {kind === "arena" && (
            <Switch
              label="Step"
              title="Step through the arena"
              on={simulation !== undefined}
              disabled={isOutdated && !simulation}
              onChange={(on) => send({ type: "setMode", mode: on ? "step" : "diagram" })}
            />
          )}
          <ExportButton />
        </div>
      </header>
      <main>
        <NoticeBar notice={scene.notice ?? (run ? departureOf(run) : null)} />
        <Picture
          diagram={diagram}
          moment={simulation}
          subject={scene.subject}
          variant={JSON.stringify([quotient, simulation !== undefined])}
          caption={`${quotient ? "Quotient of " : ""}${name}: ${diagram.summary}`}
        />
      </main>
      <OmissionBar diagram={diagram} />
      {simulation?.switches ? (
        <ClosedStepper
          simulation={simulation}
          switches={simulation.switches}
          disabled={isOutdated}
        />
      ) : simulation ? (
        <Stepper simulation={simulation} disabled={isOutdated} />
      ) : (
        <>
          <Assertions scene={scene} />
          <Footer {...{ scene, diagram }} />
        </>
      )}
    </>
  );
}

function departureOf({ simulation: { departure, diagram, history }, steps }: Run): Notice | null {
  if (!departure) return null;
  const { step, reason } = departure;
  const subject = diagram.quotient ? "The quotient" : "The text";
  if (step === 0) return { text: `${subject} does not start as your run does: ${reason}.` };
  const text = `${subject} stops following your run at step ${step} of ${steps}: ${reason}. The run is kept.`;
  const hasHalted = history.length === step;
  if (hasHalted) return { text };
  const title = step > 1 ? `Go to step ${step - 1}` : "Go to the start";
  return { text, action: { title, intent: { type: "rewind", to: step - 1 } } };
}

function Footer({ scene, diagram }: { scene: Scene; diagram: Diagram }): JSX.Element {
  const { verdict } = scene;
  return (
    <footer>
      {verdict && (
        <p class={`verdict ${verdict}`} role="status">
          <Icon name={VERDICTS[verdict].icon} />
          {VERDICTS[verdict].text}
          {verdict === "changed" && (
            <Button
              kind="link"
              disabled={scene.notice !== null}
              onClick={() => send({ type: "setMode", mode: "witness" })}
            >
              Show witness
            </Button>
          )}
        </p>
      )}
      {diagram.kind === "arena" && diagram.closed && (
        <p class="verdict">
          <Button
            kind="link"
            title="Where the arena ends up"
            disabled={scene.notice !== null}
            onClick={() => send({ type: "setMode", mode: "attractors" })}
          >
            Show attractors
          </Button>
        </p>
      )}
      <p class="legend">
        {diagram.kind === "arena"
          ? "Same number, same class"
          : "▶ initial state · Same number, same class"}
      </p>
    </footer>
  );
}
