// The committed TextMate grammars, in the engine that VS Code uses.
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { URL } from "node:url";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

export const read = (path, encoding = "utf8") => readFileSync(new URL(path, import.meta.url), encoding);
export const FILES = {
  "source.arena": "../textmate/arena.tmLanguage.json",
  "markdown.arena.codeblock": "../textmate/markdown-arena.tmLanguage.json",
  "text.html.markdown": "../node_modules/tm-grammars/grammars/markdown.json",
};

await oniguruma.loadWASM(read("../node_modules/vscode-oniguruma/release/onig.wasm", null));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => (scope in FILES ? JSON.parse(read(FILES[scope])) : null),
  getInjections: (scope) => (scope === "text.html.markdown" ? ["markdown.arena.codeblock"] : []),
});
export const arena = await registry.loadGrammar("source.arena");
export const markdown = await registry.loadGrammar("text.html.markdown");

/** Every token that is not blank, with its innermost scope and its offset in bytes. */
export function tokens(grammar, text) {
  let stack = textmate.INITIAL;
  let next = 0;
  return text.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, stack);
    const start = next;
    stack = result.ruleStack;
    next += Buffer.byteLength(line) + 1;
    return result.tokens
      .map((token) => ({
        text: line.slice(token.startIndex, token.endIndex),
        scope: token.scopes.at(-1),
        offset: start + Buffer.byteLength(line.slice(0, token.startIndex)),
      }))
      .filter((token) => token.text.trim() !== "");
  });
}
