// The source of arena.tmLanguage.json. No word is reserved, so every rule takes whole names and
// a keyword is told from a name by what follows it on its line.

/** @typedef {Record<string, unknown>} Rule */

const re = String.raw;
const LETTER = re`\p{L}\p{M}\p{Nd}_`;
const NAME = re`[${LETTER}]+[*']*|"(?:[^"\\]|\\.)*"`;
const LINE_END = re`\s*(?://|$)`;

/** An unclosed bracket stops at the next declaration instead of coloring the rest of the file. */
const NEXT_DECLARATION = re`^(?=(?:machine|arena)\s+(?:${NAME})\s*[({])`;

/** @type {(words: string) => string} */
const keyword = (words) => re`(${words})(?![${LETTER}*'])`;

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

/** @type {(word: string, name: Rule, header: Rule[], statements: Rule[]) => Rule} */
const declaration = (word, name, header, statements) => ({
  ...scope(`meta.${word}`),
  begin: re`${keyword(word)}\s*(${NAME})?`,
  beginCaptures: { 1: scope(`storage.type.${word}`), 2: name },
  end: re`(?<=\})|${NEXT_DECLARATION}`,
  patterns: [
    include("comment"),
    ...header,
    brackets("block", "{", "}", statements, NEXT_DECLARATION),
    match(`(${NAME})`, name),
  ],
});

const machineStatements = [
  match(re`(->)\s*(${NAME})?`, ARROW, STATE),
  match(re`${keyword("initial")}(?=\s+${keyword("state")}|${LINE_END})`, scope("storage.modifier.initial")),
  match(re`${keyword("state")}(?:\s*(${NAME})|(?=${LINE_END}))`, scope("storage.type.state"), STATE),
  match(re`${keyword("inputs|outputs")}(?=\s*\{)`, scope("storage.type.alphabet")),
  match(re`${keyword("emits|on")}(?=\s*\{)`, scope("keyword.control")),
  list("set", "{", "}", SYMBOL),
  match(`(${NAME})`, STATE),
];

const arenaStatements = [
  match(re`(?:(->)|(,))\s*(${NAME})?`, ARROW, COMMA, NODE),
  match(re`(:)\s*(${NAME})?`, scope("punctuation.separator.colon"), MACHINE),
  match(re`${keyword("node")}(?:\s*(${NAME})|(?=${LINE_END}))`, scope("storage.type.node"), NODE),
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
    punctuation: match("(,)|(;)", COMMA, scope("punctuation.terminator")),
    escape: match(re`(\\["\\])|(\\.)`, scope("constant.character.escape"), scope("invalid.illegal.escape")),
    stray: { match: NAME },
  },
};
