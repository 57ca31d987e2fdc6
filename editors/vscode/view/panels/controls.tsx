import type { ComponentChildren, JSX, RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { Button } from "./Button";

interface StepControlsProps {
  label: string;
  canGoBack: boolean;
  canAdvance: boolean;
  onFirst: () => void;
  onBack: () => void;
  onNext: () => void;
  children?: ComponentChildren;
}

export function StepControls(props: StepControlsProps): JSX.Element {
  const { label, canGoBack, canAdvance, onFirst, onBack, onNext, children } = props;
  return (
    <div class="controls">
      <Button icon="first" title="Go to the start" disabled={!canGoBack} onClick={onFirst} />
      <Button icon="back" disabled={!canGoBack} onClick={onBack}>
        Back
      </Button>
      <Button icon="next" kind="primary" disabled={!canAdvance} onClick={onNext}>
        Next
      </Button>
      <p role="status">
        <strong>{label}.</strong> {children}
      </p>
    </div>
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
