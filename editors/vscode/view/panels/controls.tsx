import type { ComponentChildren, JSX, RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import type { Simulation } from "../../src/protocol";
import { send } from "../host";
import { Button } from "./Button";

interface StepControlsProps {
  label: string;
  canGoBack: boolean;
  canAdvance: boolean;
  onFirst: () => void;
  onBack: () => void;
  onNext: () => void;
  /** Shown after the others. */
  buttons?: ComponentChildren;
  children?: ComponentChildren;
}

export function StepControls(props: StepControlsProps): JSX.Element {
  const { label, canGoBack, canAdvance, onFirst, onBack, onNext, buttons, children } = props;
  return (
    <div class="controls">
      <Button icon="first" title="Go to the start" disabled={!canGoBack} onClick={onFirst} />
      <Button icon="back" disabled={!canGoBack} onClick={onBack}>
        Back
      </Button>
      <Button icon="next" kind="primary" disabled={!canAdvance} onClick={onNext}>
        Next
      </Button>
      {buttons}
      <p role="status">
        <strong>{label}.</strong> {children}
      </p>
    </div>
  );
}

/** The controls of a run that the user makes up. */
export function StepperControls(props: {
  simulation: Simulation;
  children: ComponentChildren;
}): JSX.Element {
  const { history, next } = props.simulation;
  const step = history.length - 1;
  return (
    <StepControls
      label={step === 0 ? "Start" : `Step ${step}`}
      canGoBack={step > 0}
      canAdvance={next !== null}
      onFirst={() => send({ type: "rewind", to: 0 })}
      onBack={() => send({ type: "back" })}
      onNext={() => send({ type: "advance" })}
    >
      {props.children}
    </StepControls>
  );
}

/** Scrolls to the element that holds the reference, whenever `trigger` changes. */
export function useScrolledIntoView<T extends Element>(trigger: unknown): RefObject<T | null> {
  const element = useRef<T>(null);
  useLayoutEffect(() => {
    element.current?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [trigger]);
  return element;
}
