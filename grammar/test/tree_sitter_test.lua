local models = require("models")
local tree_sitter = require("tree_sitter")

local function read(path)
  return table.concat(vim.fn.readfile(ROOT .. "/grammar/tree-sitter/" .. path, "b"), "\n")
end

local UNREMARKABLE = { spell = true, punctuation = true, ["local.scope"] = true }

-- The captures of the query, each as "text capture".
local function captures(name, text)
  local query, found = vim.treesitter.query.get("arena", name), {}
  for capture, node in query:iter_captures(tree_sitter.parse(text), text) do
    local role = query.captures[capture]
    if not (UNREMARKABLE[role] or UNREMARKABLE[role:match("%w+")]) then
      table.insert(found, vim.treesitter.get_node_text(node, text) .. " " .. role)
    end
  end
  return found
end

test("the committed parser is the generated one (else run grammar/scripts/generate)", function()
  same(vim.trim(read("src/grammar.js.sha256")), vim.fn.sha256(read("grammar.js")))
  contains(read("src/parser.c"), "#define LANGUAGE_VERSION 14\n")
end)

test("random models parse, with the declarations that were put in", function()
  for seed = 1, 2000 do
    local text, declarations = models.valid(seed)
    same(tree_sitter.declarations(text), declarations, vim.inspect(text))
  end
end)

test("the highlights give each word of random models its role", function()
  for seed = 1, 1000 do
    local text, _, roles = models.valid(seed)
    same(tree_sitter.roles(text), roles, vim.inspect(text))
  end
end)

test("the token after `emits` or `on` decides what it is", function()
  local body = tree_sitter.parse("machine M { state a emits -> on on -> b on {} }"):child(0):field("body")[1]
  same(
    body:sexpr(),
    "(machine_body (state name: (identifier)) (transition source: (identifier) target: (identifier))"
      .. " (transition source: (identifier) target: (identifier) inputs: (set)))"
  )
end)

test("highlights tell keywords from names", function()
  local text = 'import "a" machine M(p) { initial state state emits {on} on -> on on {} }'
    .. " arena node { node node: M(x) node -> arena } /// d\n//// c"
  -- stylua: ignore
  same(captures("highlights", text), {
    "import keyword.import", '"a" string.special.path',
    "machine keyword.type", "M type", "p variable.parameter",
    "initial keyword.modifier", "state keyword", "state constant", "emits keyword", "on string.special.symbol",
    "on constant", "-> operator", "on constant", "on keyword",
    "arena keyword.type", "node module",
    "node keyword", "node variable", "M type", "x string.special.symbol",
    "node variable", "-> operator", "arena variable",
    "/// d comment.documentation", "//// c comment",
  })
end)

test("highlights tell the words of a guard or a formula from symbols", function()
  local text = "machine M { a -> b when not next or true or -> a otherwise } arena A { assert next stuck }"
  -- stylua: ignore
  same(vim.list_slice(captures("highlights", text), 6), {
    "when keyword", "not keyword.operator", "next string.special.symbol", "or keyword.operator", "true boolean",
    "or constant", "-> operator", "a constant", "otherwise keyword",
    "arena keyword.type", "A module", "assert keyword", "next keyword.operator", "stuck constant.builtin",
  })
end)

test("folds cover declarations and sets", function()
  same(captures("folds", "machine M {inputs {a}} arena A {}"), {
    "machine M {inputs {a}} fold",
    "{a} fold",
    "arena A {} fold",
  })
end)

test("indents begin at brackets and end at their closers", function()
  same(captures("indents", "arena A {x -> y}"), {
    "{x -> y} indent.begin",
    "x -> y indent.begin",
    "} indent.branch",
    "} indent.end",
  })
end)

test("locals find definitions and references", function()
  local text = "machine M(p) { state s emits {p} s -> s } arena A { node n: M n -> m }"
  -- stylua: ignore
  same(captures("locals", text), {
    "M local.definition.type", "p local.definition.parameter", "s local.definition.constant",
    "p local.reference", "s local.reference", "s local.reference",
    "A local.definition.namespace", "n local.definition.var",
    "M local.reference", "n local.reference", "m local.reference",
  })
end)
