/** @file The Arena language. It must accept exactly what the server's parser accepts. */
/// <reference types="tree-sitter-cli/dsl" />

/** The words that are keywords inside braces, where each can also be a name. */
const SOFT_KEYWORDS = ["inputs", "outputs", "initial", "state", "emits", "on", "node"];

/** Tree-sitter leaves NUL out of a negated class, and folds a single one beside it into the class. */
const NUL = repeat1("\0");

const REST_OF_LINE = repeat(choice(/[^\r\n]/, NUL));

/** @type {(item: RuleOrLiteral) => Rule} */
const commaSeparated = (item) => seq(item, repeat(seq(",", item)));

/** @type {(item: RuleOrLiteral) => Rule} */
const bracketedList = (item) => seq(commaSeparated(item), optional(","));

/** @type {(...kinds: RuleOrLiteral[]) => Rule} */
const statements = (...kinds) => repeat(seq(choice(...kinds), optional(";")));

export default grammar({
  name: "arena",

  word: ($) => $.identifier,

  extras: ($) => [/[\p{White_Space}\uFEFF]/u, $.doc_comment, $.comment],

  // Only the token after `emits` or `on` says whether it continues a statement or starts one.
  conflicts: ($) => [[$.state], [$.transition]],

  rules: {
    source_file: ($) => statements($.import, $.machine, $.arena),

    import: ($) => seq("import", field("path", $.quoted)),

    machine: ($) =>
      seq(
        "machine",
        field("name", $._name),
        optional(field("parameters", $.parameters)),
        field("body", $.machine_body),
      ),

    parameters: ($) => seq("(", bracketedList($._name), ")"),

    machine_body: ($) => seq("{", statements($.alphabet, $.state, $.transition), "}"),

    alphabet: ($) => seq(field("direction", choice("inputs", "outputs")), field("symbols", $.set)),

    state: ($) =>
      seq(
        optional("initial"),
        "state",
        field("name", $._name),
        optional(seq("emits", field("outputs", $.set))),
      ),

    transition: ($) =>
      seq(
        field("source", $._name),
        "->",
        field("target", $._name),
        optional(seq("on", field("inputs", $.set))),
      ),

    arena: ($) => seq("arena", field("name", $._name), field("body", $.arena_body)),

    arena_body: ($) => seq("{", statements($.node, $.link), "}"),

    node: ($) =>
      seq(
        "node",
        commaSeparated(field("name", $._name)),
        optional(seq(":", field("machine", $._name), optional(field("arguments", $.arguments)))),
      ),

    arguments: ($) => seq("(", bracketedList($._name), ")"),

    link: ($) =>
      seq(commaSeparated(field("source", $._name)), "->", commaSeparated(field("target", $._name))),

    set: ($) => seq("{", optional(bracketedList($._name)), "}"),

    _name: ($) => choice($.identifier, $.quoted, alias(choice(...SOFT_KEYWORDS), $.identifier)),

    identifier: () => /[\p{L}\p{M}\p{Nd}_]+[*']*/u,

    quoted: () => token(seq('"', repeat(choice(/[^"\\\r\n]/, NUL, /\\["\\]/)), '"')),

    // Declared before `comment`, so that it wins where both match.
    doc_comment: () => token(seq("///", optional(seq(/[^/\r\n]/, REST_OF_LINE)))),

    comment: () => token(seq("//", REST_OF_LINE)),
  },
});
