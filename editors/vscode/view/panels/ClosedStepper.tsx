import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import type { InputSwitch, Simulation } from "../../src/protocol";
import { signalsOfSteps } from "../chart/signals";
import { TimingChart } from "../chart/TimingChart";
import { send } from "../host";
import { list, printable, set } from "../words";
import { Switch } from "./Button";
import { Choice } from "./Choice";
import { StepperControls } from "./controls";

interface ClosedStepperProps {
  simulation: Simulation;
  switches: InputSwitch[];
  disabled: boolean;
}

export function ClosedStepper({ simulation, switches, disabled }: ClosedStepperProps): JSX.Element {
  const { history, next, stuck } = simulation;
  const step = history.length - 1;
  const moments = next ? [...history, next] : history;
  const inputs = switches.map(({ name }) => name);
  const signals = useMemo(() => signalsOfSteps(inputs, moments), [simulation]);
  const questions = questionsOf(simulation);
  return (
    <fieldset class="steps charted" aria-label="Stepping" disabled={disabled}>
      <StepperControls simulation={simulation}>
        Emits {set(history.at(-1)?.outputs ?? [])}.{" "}
        {!next && (
          <span class="unable">Stuck{stuck.length > 0 && `: ${list(stuck)} cannot move`}.</span>
        )}
      </StepperControls>
      {switches.length + questions.length > 0 && (
        <div class="questions">
          {switches.length > 0 && (
            <div class="switches" role="group" aria-label="Inputs of the next step">
              <span class="legend">Inputs</span>
              {switches.map(({ name, on, flipped }) => (
                <Switch
                  key={name}
                  label={printable(name)}
                  title={printable(
                    flipped
                      ? `Whether ${name} comes in the next step`
                      : `No step is possible ${on ? "without" : "with"} ${name}`,
                  )}
                  on={on}
                  disabled={!flipped}
                  onChange={() => flipped && send({ type: "setInputs", inputs: flipped })}
                />
              ))}
            </div>
          )}
          {questions}
        </div>
      )}
      <TimingChart
        signals={signals}
        firstMoment={0}
        columns={moments.length}
        current={step}
        hasPreview={next !== null}
        onSelect={(to) =>
          disabled || send(to > step ? { type: "advance" } : { type: "rewind", to })
        }
      />
    </fieldset>
  );
}

/** A menu wherever a node has a real choice. */
function questionsOf({ diagram, states, choices }: Simulation): JSX.Element[] {
  return choices.flatMap(({ starts, transitions, picked }, index) => {
    const node = diagram.nodes[index]?.name ?? "";
    const ask = (verb: string, menu: JSX.Element): JSX.Element => (
      <label key={`${verb} ${node}`} class="question">
        <span>
          <strong>{printable(node)}</strong> {verb}
        </span>
        {menu}
      </label>
    );
    const start = (
      <Choice
        label={`Initial state of ${node}`}
        options={starts}
        picked={starts.indexOf(states[index]?.state ?? "")}
        onPick={(at) => send({ type: "pickStart", pick: { node, state: starts[at] ?? "" } })}
      />
    );
    const move = (
      <Choice
        label={`Next transition of ${node}`}
        options={transitions.map(({ to, guard }) => (guard ? `${to} ${guard}` : to))}
        picked={picked ?? 0}
        onPick={(at) =>
          send({ type: "pickNext", pick: { node, state: transitions[at]?.to ?? "" } })
        }
      />
    );
    return [
      ...(starts.length > 1 ? [ask("starts in", start)] : []),
      ...(transitions.length > 1 ? [ask("goes to", move)] : []),
    ];
  });
}
