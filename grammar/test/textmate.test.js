import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { URL } from "node:url";
import source from "../textmate/grammar.js";
import { FILES, arena, markdown, read, tokens } from "./textmate.js";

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
  "a half-typed guard": [
    "machine M {\na -> b when\nc -> d when (x and\nstate s\n}",
    "MACHINE M:machine a:state b:state WHEN c:state d:state WHEN x:symbol AND STATE s:state",
  ],
  "a half-typed formula": [
    "arena A {\nassert never (stuck or\nassert not\nX, Y -> Z\n}",
    "ARENA A:arena ASSERT NEVER stuck:language OR ASSERT NOT X:node Y:node Z:node",
  ],
  "the words of closed arenas as names at the end of a line": [
    "machine M {\nwhen\n-> otherwise\notherwise\n-> and\n}\narena A {\nX -> Y,\nassert\nstarts\n-> or\n}",
    "MACHINE M:machine when:state otherwise:state otherwise:state and:state " +
      "ARENA A:arena X:node Y:node assert:node starts:node or:node",
  ],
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
