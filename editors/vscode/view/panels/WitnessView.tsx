import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import type { Scene } from "../../src/diagram/messages";
import type { Witness, WitnessSide } from "../../src/protocol";
import { Canvas } from "../drawing/Canvas";
import { figureOf } from "../drawing/figure";
import { send } from "../host";
import { printable, set } from "../words";
import { ExportButton, NoticeBar, OmissionBar } from "./bars";
import { Button, Icon } from "./Button";
import { StepControls, useScrolledIntoView } from "./controls";

export function WitnessView({ scene, witness }: { scene: Scene; witness: Witness }): JSX.Element {
  const { title, cause, kind, lines, conclusion, firstStep, steps, sides } = witness;
  const last = Math.max(steps.length - 1, 0);
  const [wanted, setWanted] = useState(0);
  const at = Math.min(wanted, last);
  const row = useScrolledIntoView<HTMLTableRowElement>(at);
  return (
    <>
      <header>
        <div class="heading">
          <h1 class="wrapping">{printable(title)}</h1>
          {cause && <p class="summary">Cause: {printable(cause)}.</p>}
        </div>
        <div class="tools">
          <ExportButton />
          <Button
            icon="close"
            title="Back to the diagram"
            onClick={() => send({ type: "setMode", mode: "diagram" })}
          />
        </div>
      </header>
      <main>
        <NoticeBar notice={scene.notice} />
        {sides.map((side, index) => (
          <Side
            key={index}
            {...{ side, at }}
            isStuck={at === last && !side.able}
            subject={scene.subject}
          />
        ))}
      </main>
      <OmissionBar diagram={sides[0].diagram} />
      <section class="steps" aria-label="Witness">
        <StepControls
          label={firstStep + at === 0 ? "Start" : `Step ${firstStep + at} of ${firstStep + last}`}
          canGoBack={at > 0}
          canAdvance={at < last}
          onFirst={() => setWanted(0)}
          onBack={() => setWanted(at - 1)}
          onNext={() => setWanted(at + 1)}
        >
          {at === last ? printable(conclusion) : "So far the two look alike from outside."}
        </StepControls>
        <div class="scroll">
          <table class="witness" hidden={steps.length === 0}>
            <thead>
              <tr>
                <th>Step</th>
                <th>From outside</th>
                <th>Emits</th>
                {sides.map(({ label }, index) => (
                  <th key={index}>{label}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {steps.map(({ inputs, outputs }, index) => (
                <tr
                  key={index}
                  ref={index === at ? row : null}
                  class={index === last ? "parting" : undefined}
                  aria-current={index === at}
                  onClick={() => setWanted(index)}
                >
                  <th scope="row">
                    {firstStep + index === 0 ? "Start" : firstStep + index}
                    {index === last && <span class="tag">they part</span>}
                  </th>
                  <td>{firstStep + index > 0 && set(inputs)}</td>
                  <td>{set(outputs)}</td>
                  {sides.map(({ able }, side) => (
                    <Ability key={side} able={able || index < last} />
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
          {(kind === "formula" || steps.length === 0) && (
            <pre class="formula">{lines.join("\n")}</pre>
          )}
        </div>
      </section>
    </>
  );
}

function Ability({ able }: { able: boolean }): JSX.Element {
  return (
    <td class={able ? "able" : "unable"}>
      <Icon name={able ? "check" : "close"} /> {able ? "can" : "cannot"}
    </td>
  );
}

interface SideProps {
  side: WitnessSide;
  at: number;
  isStuck: boolean;
  subject: string;
}

function Side({ side: { label, diagram, states }, at, isStuck, subject }: SideProps): JSX.Element {
  const now = states[at] ?? states.at(-1);
  const figure = useMemo(
    () => figureOf(diagram, now && { states: now, activeEdges: [] }),
    [diagram, now],
  );

  return (
    <section class={isStuck ? "side stuck" : "side"} aria-label={label}>
      <h2>
        {label}
        {isStuck && <span class="tag">cannot follow</span>}
      </h2>
      <Canvas figure={figure} subject={subject} caption={label} />
    </section>
  );
}
