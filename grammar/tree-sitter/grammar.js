/** @file The Arena language. It must accept exactly what the server's parser accepts. */
/// <reference types="tree-sitter-cli/dsl" />

/** The words of a guard or a formula. Inside it they are never names. */
const GUARD = { prefix: ["not"], infix: ["and", "or"], constant: ["true", "false"] };
const FORMULA = {
  prefix: [...GUARD.prefix, "always", "never", "eventually", "possibly", "next"],
  infix: [...GUARD.infix, "implies", "until"],
  constant: [...GUARD.constant, "stuck"],
};

/** The words that are keywords inside braces, where each can also be a name. */
const SOFT_KEYWORDS = [
  ...["inputs", "outputs", "initial", "state", "emits", "on", "when", "otherwise", "node", "starts", "assert"],
  ...Object.values(FORMULA).flat(),
];

/** Tree-sitter leaves NUL out of a negated class, and folds a single one beside it into the class. */
const NUL = repeat1("\0");

const REST_OF_LINE = repeat(choice(/[^\r\n]/, NUL));

/** @type {(item: RuleOrLiteral) => Rule} */
const commaSeparated = (item) => seq(item, repeat(seq(",", item)));

/** @type {(item: RuleOrLiteral) => Rule} */
const bracketedList = (item) => seq(commaSeparated(item), optional(","));

/** @type {(...kinds: RuleOrLiteral[]) => Rule} */
const statements = (...kinds) => repeat(seq(choice(...kinds), optional(";")));

/** @type {($: GrammarSymbols<string>, keywords: string[]) => Rule} */
const nameAmong = ($, keywords) => choice($.identifier, $.quoted, alias(choice(...keywords), $.identifier));

/**
 * Operands and operators in a row. Precedence changes no color, so the tree leaves it out.
 * @type {(operand: Rule, words: typeof GUARD) => Rule}
 */
const row = (operand, words) => seq(operand, repeat(seq(choice(...words.infix), operand)));

/** @type {($: GrammarSymbols<string>, inner: Rule, words: typeof GUARD) => Rule} */
const operand = ($, inner, words) => {
  const own = Object.values(words).flat();
  const symbol = nameAmong($, SOFT_KEYWORDS.filter((word) => !own.includes(word)));
  // A keyword that the parser does not expect is read as a name, and ABI 14 has no reserved words.
  const misplaced = seq(choice(...words.infix), $._nothing);
  const prefix = words.prefix.length > 1 ? choice(...words.prefix) : words.prefix[0];
  return seq(repeat(prefix), choice(seq("(", inner, ")"), ...words.constant, symbol, misplaced));
};

export default grammar({
  name: "arena",

  word: ($) => $.identifier,

  extras: ($) => [/[\p{White_Space}\uFEFF]/u, $.doc_comment, $.comment],

  // Only the token after a word like `on` or `and` says whether it continues a statement or starts one.
  conflicts: ($) => [[$.state], [$.transition], [$.node], [$.guard], [$.formula]],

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
        optional(choice(seq("on", field("inputs", $.set)), seq("when", field("guard", $.guard)), "otherwise")),
      ),

    guard: ($) => row($._guard_operand, GUARD),

    _guard_operand: ($) => operand($, $.guard, GUARD),

    arena: ($) => seq("arena", field("name", $._name), field("body", $.arena_body)),

    arena_body: ($) => seq("{", statements($.alphabet, $.node, $.link, $.assertion), "}"),

    node: ($) =>
      seq(
        "node",
        commaSeparated(field("name", $._name)),
        optional(seq(":", field("machine", $._name), optional(field("arguments", $.arguments)))),
        optional(seq("starts", field("start", $._name))),
      ),

    arguments: ($) => seq("(", bracketedList($._name), ")"),

    link: ($) =>
      seq(commaSeparated(field("source", $._name)), "->", commaSeparated(field("target", $._name))),

    assertion: ($) => seq("assert", field("formula", $.formula)),

    formula: ($) => row($._formula_operand, FORMULA),

    _formula_operand: ($) => operand($, $.formula, FORMULA),

    set: ($) => seq("{", optional(bracketedList($._name)), "}"),

    _name: ($) => nameAmong($, SOFT_KEYWORDS),

    _nothing: () => /[^\s\S]/,

    identifier: () => /[\p{L}\p{M}\p{Nd}_]+[*']*/u,

    quoted: () => token(seq('"', repeat(choice(/[^"\\\r\n]/, NUL, /\\["\\]/)), '"')),

    // Declared before `comment`, so that it wins where both match.
    doc_comment: () => token(seq("///", optional(seq(/[^/\r\n]/, REST_OF_LINE)))),

    comment: () => token(seq("//", REST_OF_LINE)),
  },
});
