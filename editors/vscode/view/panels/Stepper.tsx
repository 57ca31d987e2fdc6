import type { JSX } from "preact";

import type { DiagramNode, NodeChoices, NodeState, Simulation } from "../../src/protocol";
import { send } from "../host";
import { list, printable, set } from "../words";
import { Choice } from "./Choice";
import { StepperControls, useScrolledIntoView } from "./controls";

interface StepperProps {
  simulation: Simulation;
  disabled: boolean;
}

export function Stepper({ simulation, disabled }: StepperProps): JSX.Element {
  const { diagram, history, states, choices, next, stuck } = simulation;
  const step = history.length - 1;
  const latest = useScrolledIntoView<HTMLLIElement>(step);
  return (
    <fieldset class="steps" aria-label="Stepping" disabled={disabled}>
      <StepperControls simulation={simulation}>
        {!next ? (
          <>The arena halts: {list(stuck)} cannot move.</>
        ) : next.inputs.length > 0 ? (
          <>
            Next needs <code class="outside">{set(next.inputs)}</code> from outside.
          </>
        ) : (
          "Next needs nothing from outside."
        )}
      </StepperControls>
      <ol class="history" aria-label="The run so far">
        {history.map(({ inputs, outputs }, index) => (
          <li key={index} ref={index === step ? latest : null}>
            <span>{index === 0 ? "Emits" : `on ${set(inputs)} →`}</span>
            <button
              type="button"
              title={index === 0 ? "Emitted at the start" : `Emitted after step ${index}`}
              aria-current={index === step}
              onClick={() => send({ type: "rewind", to: index })}
            >
              {set(outputs)}
            </button>
          </li>
        ))}
      </ol>
      <div class="scroll">
        <table class="nodes">
          <thead>
            <tr>
              <th>Node</th>
              <th>State</th>
              <th>Emits</th>
              <th>Next transition</th>
              <th>From outside</th>
            </tr>
          </thead>
          <tbody>
            {diagram.nodes.map((node, index) => {
              const [now, choice, focused] = [
                states[index],
                choices[index],
                index === diagram.focus,
              ];
              return now && choice && <Row key={node.name} {...{ node, now, choice, focused }} />;
            })}
          </tbody>
        </table>
      </div>
    </fieldset>
  );
}

interface RowProps {
  node: DiagramNode;
  now: NodeState;
  choice: NodeChoices;
  focused: boolean;
}

function Row({ node: { name: node }, now, choice, focused }: RowProps): JSX.Element {
  const { starts, transitions, picked } = choice;
  const outside = transitions[picked ?? -1]?.outside ?? [];
  const row = useScrolledIntoView<HTMLTableRowElement>(focused);
  return (
    <tr aria-current={focused} ref={focused ? row : null}>
      <th scope="row">{printable(node)}</th>
      <td>
        <Choice
          label={`Initial state of ${node}`}
          options={starts.length > 1 ? starts : [now.state]}
          picked={starts.indexOf(now.state)}
          onPick={(index) =>
            send({ type: "pickStart", pick: { node, state: starts[index] ?? "" } })
          }
        />
      </td>
      <td>{set(now.outputs)}</td>
      <td>
        <Choice
          label={`Next transition of ${node}`}
          options={transitions.map(
            ({ to, on }) => `→ ${to}${on.length > 0 ? ` on ${set(on)}` : ""}`,
          )}
          picked={picked ?? 0}
          onPick={(index) => {
            const { to, on } = transitions[index] ?? { to: "", on: [] };
            send({ type: "pickNext", pick: { node, state: to, on } });
          }}
        />
      </td>
      <td class="outside" data-label="from outside">
        {list(outside)}
      </td>
    </tr>
  );
}
