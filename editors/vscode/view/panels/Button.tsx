import type { ComponentChildren, JSX } from "preact";

const ICONS = {
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  save: "M8 2v8M4.5 6.5 8 10l3.5-3.5M2.5 13.5h11",
  close: "M4 4l8 8M12 4l-8 8",
  first: "M4 3.5v9M12 3.5 7.5 8l4.5 4.5",
  back: "M10 3.5 5.5 8l4.5 4.5",
  next: "M6 3.5 10.5 8 6 12.5",
  play: "M5 3v10l8-5z",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  branch: "M2 11.5h11.5M4 11.5c4 0 3-6.5 9.5-6.5M11 2.5 13.5 5 11 7.5",
  check: "M3 8.5 6.5 12 13 4.5",
  warning: "M8 2 14.5 13.5h-13zM8 6.5v3M8 11.4v.2",
  question: "M5.5 5.5a2.5 2.5 0 1 1 3.8 2.1C8.4 8.2 8 8.6 8 9.7M8 12.5v.2",
};

export type IconName = keyof typeof ICONS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}

interface ButtonProps {
  onClick: () => void;
  icon?: IconName;
  title?: string;
  kind?: "primary" | "link";
  disabled?: boolean;
  children?: ComponentChildren;
}

export function Button({ icon, kind, children, ...rest }: ButtonProps): JSX.Element {
  return (
    <button type="button" class={kind} aria-label={children ? undefined : rest.title} {...rest}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

interface SwitchProps {
  label: string;
  title: string;
  on: boolean;
  disabled?: boolean;
  onChange: (on: boolean) => void;
}

export function Switch({ label, title, on, disabled, onChange }: SwitchProps): JSX.Element {
  return (
    <button
      type="button"
      role="switch"
      title={title}
      aria-checked={on}
      disabled={disabled}
      onClick={() => onChange(!on)}
    >
      <span class="track" />
      {label}
    </button>
  );
}
