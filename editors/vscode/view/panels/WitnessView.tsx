import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import type { Scene } from "../../src/diagram/messages";
import type { Observation, Witness, WitnessSide } from "../../src/protocol";
import { printable, set } from "../words";
import { NoticeBar, OmissionBar, ResultHeader } from "./bars";
import { Icon } from "./Button";
import { StepControls, useScrolledIntoView } from "./controls";
import { Picture } from "./Picture";

export function WitnessView({ scene, witness }: { scene: Scene; witness: Witness }): JSX.Element {
  const { title, cause, kind, lines, conclusion, instead, firstStep, steps, sides } = witness;
  const last = Math.max(steps.length - 1, 0);
  const [wanted, setWanted] = useState(0);
  const at = Math.min(wanted, last);
  const other = sides.find(({ able }) => !able)?.instead?.observation;
  const row = useScrolledIntoView<HTMLTableRowElement>(at);
  return (
    <>
      <ResultHeader>
        <h1 class="wrapping">{printable(title)}</h1>
        {cause && <p class="summary">Cause: {printable(cause)}.</p>}
      </ResultHeader>
      <main class="sides">
        <NoticeBar notice={scene.notice} />
        {sides.map((side, index) => (
          <Side
            key={index}
            {...{ side, at }}
            parts={steps.length > 0 && at === last && !side.able}
            isStart={firstStep + at === 0}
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
          {at === last
            ? printable(`${conclusion} ${instead ?? ""}`)
            : "So far the two look alike from outside."}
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
              {steps.map((observation, index) => (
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
                  <Cells observation={observation} isStart={firstStep + index === 0} />
                  {sides.map(({ label, able }, side) => (
                    <Ability key={side} label={label} able={able || index < last} />
                  ))}
                </tr>
              ))}
              {other && (
                <tr class="instead" onClick={() => setWanted(last)}>
                  <th scope="row">Instead</th>
                  <Cells observation={other} isStart={firstStep + last === 0} />
                  {sides.map(({ label, able }, side) =>
                    able ? <td key={side} /> : <Ability key={side} label={label} able />,
                  )}
                </tr>
              )}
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

function Cells(props: { observation: Observation; isStart: boolean }): JSX.Element {
  const { inputs, outputs } = props.observation;
  return (
    <>
      <td data-label="on">{!props.isStart && set(inputs)}</td>
      <td data-label="emits">{set(outputs)}</td>
    </>
  );
}

function Ability({ label, able }: { label: string; able: boolean }): JSX.Element {
  return (
    <td class={able ? "able" : "unable"} data-label={label}>
      <Icon name={able ? "check" : "close"} /> {able ? "can" : "cannot"}
    </td>
  );
}

interface SideProps {
  side: WitnessSide;
  at: number;
  /** Whether this is the step that the side cannot take. */
  parts: boolean;
  isStart: boolean;
  subject: string;
}

function Side({ side, at, parts, isStart, subject }: SideProps): JSX.Element {
  const { label, diagram, states, instead } = side;
  const moment = useMemo(() => {
    const now = (parts ? instead?.states : states[at]) ?? states.at(-1);
    return now && { states: now, before: states[at - 1] };
  }, [side, at, parts]);
  return (
    <section class={parts ? "side stuck" : "side"} aria-label={label}>
      <h2>
        {label} {parts && <span class="tag">{inPlaceOfStep(side, isStart)}</span>}
      </h2>
      <Picture {...{ diagram, moment, subject }} variant="witness" caption={label} />
    </section>
  );
}

function inPlaceOfStep({ instead }: WitnessSide, isStart: boolean): string {
  if (!instead) return isStart ? "has no such start" : "has no such step";
  const { inputs, outputs } = instead.observation;
  return `instead emits ${set(outputs)}${isStart ? "" : ` on ${set(inputs)}`}`;
}
