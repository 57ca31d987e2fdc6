// The source of arena.tmLanguage.json. No word is reserved, so every rule takes whole names and
// a keyword is told from a name by what follows it on its line.

/** @typedef {Record<string, unknown>} Rule */

const re = String.raw;
const LETTER = re`\p{L}\p{M}\p{Nd}_`;
const NAME = re`[${LETTER}]+[*']*|"(?:[^"\\]|\\.)*"`;
const LINE_END = re`\s*(?://|$)`;

/** An unclosed bracket stops at the next declaration instead of coloring the rest of the file. */
const NEXT_DECLARATION = re`^(?=(?:machine|arena)\s+(?:${NAME})\s*[({])`;

const GUARD = { prefix: "not", infix: "and|or", constant: "true|false" };
const FORMULA = {
  prefix: `${GUARD.prefix}|always|never|eventually|possibly|next`,
  infix: `${GUARD.infix}|implies|until`,
  constant: `${GUARD.constant}|stuck`,
};

/** @type {(words: string) => string} */
const word = (words) => re`(?:${words})(?![${LETTER}*'])`;

/** @type {(words: string) => string} */
const keyword = (words) => `(${word(words)})`;

/** @type {(name: string) => Rule} */
const scope = (name) => ({ name: `${name}.arena` });

/** @type {(rule: string) => Rule} */
const include = (rule) => ({ include: `#${rule}` });

/** @type {(pattern: string, ...groups: Rule[]) => Rule} */
const match = (pattern, ...groups) => ({
  match: pattern,
  captures: Object.fromEntries(groups.map((group, index) => [index + 1, group])),
});

/** @type {(name: string) => Rule} */
const named = (name) => ({ ...scope(name), patterns: [include("escape")] });

const MACHINE = named("entity.name.type.machine");
const STATE = named("variable.other.enummember.state");
const NODE = named("variable.other.node");
const SYMBOL = named("support.constant.symbol");
const ARROW = scope("keyword.operator.arrow");
// Most themes leave `keyword.operator` plain, which suits signs but not words.
const OPERATOR = scope("keyword.control.operator");
const CONSTANT = scope("constant.language");
const COMMA = scope("punctuation.separator.comma");

/** @type {(kind: string, open: string, close: string, patterns: Rule[], giveUp: string) => Rule} */
const brackets = (kind, open, close, patterns, giveUp) => ({
  begin: `\\${open}`,
  beginCaptures: { 0: scope(`punctuation.section.${kind}.begin`) },
  end: `(\\${close})|${giveUp}`,
  endCaptures: { 1: scope(`punctuation.section.${kind}.end`) },
  patterns: [include("comment"), ...patterns, include("punctuation")],
});

/** @type {(kind: string, open: string, close: string, member: Rule) => Rule} */
const list = (kind, open, close, member) =>
  brackets(kind, open, close, [match(`(${NAME})`, member)], re`(?=->|[{};])|${NEXT_DECLARATION}`);

/** @type {(kind: string, name: Rule, header: Rule[], statements: Rule[]) => Rule} */
const declaration = (kind, name, header, statements) => ({
  ...scope(`meta.${kind}`),
  begin: re`${keyword(kind)}\s*(${NAME})?`,
  beginCaptures: { 1: scope(`storage.type.${kind}`), 2: name },
  end: re`(?<=\})|${NEXT_DECLARATION}`,
  patterns: [
    include("comment"),
    ...header,
    brackets("block", "{", "}", statements, NEXT_DECLARATION),
    match(`(${NAME})`, name),
  ],
});

/** At the end of a line, a word is a keyword only if it can continue what stands before it. */
const IN_MID_STATEMENT = re`(?<=[^\s{};])\s+`;

/** @type {(words: string, next: string) => string} */
const keywordBefore = (words, next) =>
  re`(?:${IN_MID_STATEMENT}(?=(?:${words})${LINE_END})|(?=${word(words)}\s*(?:${next})))(${words})`;

/** A half-typed guard or formula stops where the next statement starts. */
const NEXT_STATEMENT = [
  re`(?=->|[{};]|(?>${NAME})\s*(?:->|[,{]))`,
  re`^(?=\s*${word("initial|state|node|assert")}\s*(?!${word(FORMULA.infix)})(?:${NAME}|\())`,
  NEXT_DECLARATION,
].join("|");

/**
 * The rules for the guard or the formula after the keyword `start`. Each ends with its operand, so
 * that what follows is read as a statement unless it is an operator, whichever line it is on.
 * @type {(start: string, group: string, words: typeof GUARD) => Rule[]}
 */
const condition = (start, group, words) =>
  [[start, scope("keyword.control")], [words.infix, OPERATOR]].map(([before, kind]) => ({
    begin: keywordBefore(before, re`${NAME}|\(`),
    beginCaptures: { 1: kind },
    end: re`(?<=\))|${NEXT_STATEMENT}|${keyword(words.constant)}|(?!${word(words.prefix)})(${NAME})`,
    endCaptures: { 1: CONSTANT, 2: SYMBOL },
    patterns: [include("comment"), match(keyword(words.prefix), OPERATOR), include(group)],
  }));

/** @type {(group: string, words: typeof GUARD) => Rule} */
const bracketed = (group, words) =>
  brackets(
    "group",
    "(",
    ")",
    [
      match(keyword(`${words.prefix}|${words.infix}`), OPERATOR),
      match(keyword(words.constant), CONSTANT),
      match(`(${NAME})`, SYMBOL),
      include(group),
    ],
    NEXT_STATEMENT,
  );

const alphabet = match(re`${keyword("inputs|outputs")}(?=\s*\{)`, scope("storage.type.alphabet"));

const machineStatements = [
  match(re`(->)\s*(${NAME})?`, ARROW, STATE),
  match(re`${keyword("initial")}(?=\s+${keyword("state")}|${LINE_END})`, scope("storage.modifier.initial")),
  match(re`${keyword("state")}(?:\s*(${NAME})|(?=${LINE_END}))`, scope("storage.type.state"), STATE),
  alphabet,
  match(re`${keyword("emits|on")}(?=\s*\{)`, scope("keyword.control")),
  match(keywordBefore("otherwise", `${NAME}|[;}]`), scope("keyword.control")),
  ...condition("when", "guard", GUARD),
  list("set", "{", "}", SYMBOL),
  match(`(${NAME})`, STATE),
];

const arenaStatements = [
  match(re`(?:(->)|(,))\s*(${NAME})?`, ARROW, COMMA, NODE),
  match(re`(:)\s*(${NAME})?`, scope("punctuation.separator.colon"), MACHINE),
  match(re`${keyword("node")}(?:\s*(${NAME})|(?=${LINE_END}))`, scope("storage.type.node"), NODE),
  match(re`${keywordBefore("starts", NAME)}\s*(${NAME})?`, scope("keyword.control"), STATE),
  ...condition("assert", "formula", FORMULA),
  alphabet,
  list("set", "{", "}", SYMBOL),
  list("arguments", "(", ")", SYMBOL),
  match(`(${NAME})`, NODE),
];

export default {
  name: "Arena",
  scopeName: "source.arena",
  fileTypes: ["arena"],
  patterns: ["comment", "import", "machine", "arena", "punctuation", "stray"].map(include),
  repository: {
    comment: {
      patterns: [
        { ...scope("comment.line.documentation"), match: "///(?!/).*" },
        { ...scope("comment.line.double-slash"), match: "//.*" },
      ],
    },
    import: {
      patterns: [
        match(keyword("import"), scope("keyword.control.import")),
        match(re`("(?:[^"\\]|\\.)*"?)`, named("string.quoted.double")),
      ],
    },
    machine: declaration(
      "machine",
      MACHINE,
      [list("parameters", "(", ")", named("variable.parameter"))],
      machineStatements,
    ),
    arena: declaration("arena", named("entity.name.type.arena"), [], arenaStatements),
    guard: bracketed("guard", GUARD),
    formula: bracketed("formula", FORMULA),
    punctuation: match("(,)|(;)", COMMA, scope("punctuation.terminator")),
    escape: match(re`(\\["\\])|(\\.)`, scope("constant.character.escape"), scope("invalid.illegal.escape")),
    stray: { match: NAME },
  },
};
