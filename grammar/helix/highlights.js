// Helix's highlights are the tree-sitter queries under the capture names that its themes know.
import { readFileSync } from "node:fs";
import { URL } from "node:url";

/** @type {Record<string, string>} */
const NAMES = {
  "@spell ": "",
  "@boolean": "@constant.builtin.boolean",
  "@comment.documentation": "@comment.line.documentation",
  "@keyword.import": "@keyword.control.import",
  "@keyword.modifier": "@keyword.storage.modifier",
  "@keyword.type": "@keyword.storage.type",
  "@module": "@namespace",
};

const queries = readFileSync(new URL("../tree-sitter/queries/highlights.scm", import.meta.url), "utf8");

const renamed = queries.replace(/@spell |@[\w.]+/g, (name) => NAMES[name] ?? name);

export default `; Written by grammar/scripts/generate.\n${renamed}`;
