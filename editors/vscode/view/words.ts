const MAX_SYMBOLS = 12;

/** Control characters and lone surrogates cannot be seen, and XML forbids them. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

export function list(names: string[], total = names.length, most = MAX_SYMBOLS): string {
  const shown = names.slice(0, most);
  const rest = total - shown.length;
  return printable(shown.join(", ")) + (rest > 0 ? ` and ${rest.toLocaleString("en")} more` : "");
}

export function set(symbols: string[]): string {
  return `{${list(symbols)}}`;
}
