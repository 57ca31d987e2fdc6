import js from "@eslint/js";

const TREE_SITTER_DSL = ["alias", "choice", "field", "grammar", "optional", "repeat", "repeat1", "seq", "token"];

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-shadow": "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["tree-sitter/grammar.js"],
    languageOptions: { globals: Object.fromEntries(TREE_SITTER_DSL.map((name) => [name, "readonly"])) },
  },
];
