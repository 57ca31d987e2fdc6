import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { URL } from "node:url";
import generated from "../helix/highlights.js";

const committed = readFileSync(new URL("../helix/highlights.scm", import.meta.url), "utf8");

/** Of the scopes in Helix's manual on themes, those that Arena has a use for. */
const SCOPES = `
  comment comment.line.documentation constant constant.builtin constant.builtin.boolean keyword
  keyword.control.import keyword.operator keyword.storage.modifier keyword.storage.type namespace operator
  punctuation.bracket punctuation.delimiter string.special.path string.special.symbol type variable
  variable.parameter`.split(/\s+/);

test("Helix's queries are the generated ones (else run grammar/scripts/generate)", () => {
  assert.equal(committed, generated);
});

test("Helix knows every capture in its queries", () => {
  const captures = committed.match(/(?<=@)[\w.]+/g);
  assert.ok(captures.includes("namespace"));
  assert.deepEqual(captures.filter((name) => !SCOPES.includes(name)), []);
});
