import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { URL } from "node:url";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import source from "../textmate/grammar.js";

const read = (path, encoding = "utf8") => readFileSync(new URL(path, import.meta.url), encoding);
const FILES = {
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
const arena = await registry.loadGrammar("source.arena");
const markdown = await registry.loadGrammar("text.html.markdown");

/** Every token that is not blank, with its innermost scope. */
function tokens(grammar, text) {
  let stack = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, stack);
    stack = result.ruleStack;
    return result.tokens
      .map((token) => ({ text: line.slice(token.startIndex, token.endIndex), scope: token.scopes.at(-1) }))
      .filter((token) => token.text.trim() !== "");
  });
}

/** Keywords in capitals, and names and comments as `text:role`. */
function roles(text, grammar = arena) {
  return tokens(grammar, text)
    .filter(({ scope }) => scope.endsWith(".arena") && !/^(punctuation|keyword\.operator)/.test(scope))
    .map((token) =>
      /^(keyword|storage)/.test(token.scope)
        ? token.text.toUpperCase()
        : `${token.text}:${token.scope.split(".").at(-2)}`,
    )
    .join(" ");
}

test("the committed grammar is the generated one (else run grammar/scripts/generate)", () => {
  assert.deepEqual(JSON.parse(read(FILES["source.arena"])), source);
});

const CASES = {
  "a machine": [
    "machine M(p) { inputs {a} initial state s emits {p, x*}; s -> s on {a} }",
    "MACHINE M:machine p:parameter INPUTS a:symbol INITIAL STATE s:state EMITS p:symbol x*:symbol " +
      "s:state s:state ON a:symbol",
  ],
  "an arena": [
    'import "lib.arena"\narena A {\n  node X, Y: M(a)\n  X -> Y\n}',
    'IMPORT "lib.arena":double ARENA A:arena NODE X:node Y:node M:machine a:symbol X:node Y:node',
  ],
  "keywords as states": [
    "machine machine {\nstate state\noff -> on on {on}\nstate -> initial\ninputs -> emits\n}",
    "MACHINE machine:machine STATE state:state off:state on:state ON on:symbol state:state initial:state " +
      "inputs:state emits:state",
  ],
  "keywords as nodes": [
    "arena arena { node node: node\nnode, a -> b, node\nnode -> import }",
    "ARENA arena:arena NODE node:node node:machine node:node a:node b:node node:node node:node import:node",
  ],
  "names that start like keywords": [
    "machine M { state* -> states on {}\nstateé -> état' }",
    "MACHINE M:machine state*:state states:state ON stateé:state état':state",
  ],
  "quoted names": [
    String.raw`machine "a // }" { state "x\"y" "state" -> b }`,
    String.raw`MACHINE "a // }":machine STATE "x:state \":escape y":state "state":state b:state`,
  ],
  comments: [
    "/// doc\nmachine M { // }\n//// rule\nstate s }",
    "/// doc:documentation MACHINE M:machine // }:double-slash //// rule:double-slash STATE s:state",
  ],
  "declarations on one line": [
    "machine M{state s}arena A{node M};machine N{}",
    "MACHINE M:machine STATE s:state ARENA A:arena NODE M:node MACHINE N:machine",
  ],
  "a brace on its own line": ["arena\nA\n{\nnode M\n}", "ARENA A:arena NODE M:node"],
  "a half-typed link": ["arena A {\nX ->\nnode Y\n}", "ARENA A:arena X:node NODE Y:node"],
  "unclosed brackets": [
    "machine M {\nstate s emits {a\narena A {\nnode M\n}",
    "MACHINE M:machine STATE s:state EMITS a:symbol ARENA A:arena NODE M:node",
  ],
};
for (const [title, [text, expected]] of Object.entries(CASES)) {
  test(title, () => assert.equal(roles(text), expected));
}

test("every token of the examples has a color", () => {
  const files = readdirSync(new URL("../../examples", import.meta.url)).filter((f) => f.endsWith(".arena"));
  assert.ok(files.length > 0);
  for (const file of files) {
    const plain = tokens(arena, read(`../../examples/${file}`)).filter((t) => /^(meta|source)/.test(t.scope));
    assert.deepEqual(plain, [], file);
  }
});

const BLOCKS = {
  backticks: ["```arena\narena A {}\n```\narena B {}", "ARENA A:arena"],
  "tildes and attributes": ["~~~arena title=x\n\narena A {}\n~~~\narena B {}", "ARENA A:arena"],
  "an unclosed brace": ["```arena\narena A {\n```\nnode B", "ARENA A:arena"],
  "a list item": ["- item\n\n  ```arena\n  arena A {\n  node M }\n  ```\n\nnode B", "ARENA A:arena NODE M:node"],
  "another language": ["```arenas\narena A {}\n```", ""],
  "a block that is only shown": ["````text\n```arena\narena A {}\n```\n````", ""],
};
for (const [title, [text, expected]] of Object.entries(BLOCKS)) {
  test(`Markdown: ${title}`, () => assert.equal(roles(text, markdown), expected));
}
