import type { JSX } from "preact";

import { printable } from "../words";

interface ChoiceProps {
  label: string;
  options: string[];
  picked: number;
  onPick: (index: number) => void;
}

export function Choice({ label, options, picked, onPick }: ChoiceProps): JSX.Element {
  const [only] = options;
  if (only === undefined) return <em>none: a dead end</em>;
  if (options.length === 1) return <>{printable(only)}</>;
  return (
    <select
      aria-label={label}
      value={picked}
      onChange={({ currentTarget }) => onPick(currentTarget.selectedIndex)}
    >
      {options.map((option, index) => (
        <option key={index} value={index}>
          {printable(option)}
        </option>
      ))}
    </select>
  );
}
