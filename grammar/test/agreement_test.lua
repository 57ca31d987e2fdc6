-- Tree-sitter and the real server must accept the same texts and find the same declarations.
-- SEEDS=n tries more of them.
local models = require("models")
local tree_sitter = require("tree_sitter")

local SEEDS = tonumber(vim.env.SEEDS) or 1000
local Kind = vim.lsp.protocol.SymbolKind
local KINDS =
  { [Kind.Class] = "machine", [Kind.Module] = "arena", [Kind.EnumMember] = "state", [Kind.Variable] = "node" }

-- The bare connection, since a buffer would change the line ends.
local published = {}
local server = vim.lsp.rpc.start({ "arena", "lsp" }, {
  notification = function(method, params)
    if method == "textDocument/publishDiagnostics" then
      published[params.uri] = params.diagnostics
    end
  end,
})

local function wait_for(what, probe)
  assert(vim.wait(TIMEOUT_MS, probe, 1), "no " .. what)
end

local function request(method, params)
  local reply
  server.request(method, params, function(err, result)
    reply = { err = err, result = result }
  end)
  wait_for("reply to " .. method, function()
    return reply ~= nil
  end)
  same(reply.err, nil)
  return reply.result
end

local function line_starts(text)
  local starts = { [0] = 0 }
  for after in text:gsub("\r\n", " \n"):gmatch("[\r\n]()") do
    table.insert(starts, after - 1)
  end
  return starts
end

local function flatten(symbols, starts, found)
  for _, symbol in ipairs(symbols or {}) do
    local start = symbol.selectionRange.start
    if KINDS[symbol.kind] then
      table.insert(found, KINDS[symbol.kind] .. "@" .. starts[start.line] + start.character)
    end
    flatten(symbol.children, starts, found)
  end
  return found
end

local opened = 0

local function open(text)
  opened = opened + 1
  local document = { uri = "untitled:model-" .. opened }
  server.notify("textDocument/didOpen", {
    textDocument = { uri = document.uri, languageId = "arena", version = 1, text = text },
  })
  return document
end

-- The server's counterpart of `tree_sitter.declarations`.
local function server_declarations(text)
  local document = open(text)
  local symbols = request("textDocument/documentSymbol", { textDocument = document })
  wait_for("diagnostics", function()
    return published[document.uri] ~= nil
  end)
  local rejected = vim.iter(published[document.uri]):any(function(diagnostic)
    return diagnostic.code == "syntax"
  end)
  server.notify("textDocument/didClose", { textDocument = document })
  return not rejected and flatten(symbols, line_starts(text), {})
end

-- Returns whether both accept the text.
local function check_agreement(text)
  local expected = tree_sitter.declarations(text)
  same(server_declarations(text), expected, "the server differs from tree-sitter on " .. vim.inspect(text))
  return expected ~= false
end

local offer = request("initialize", {
  capabilities = {
    general = { positionEncodings = { "utf-8" } },
    textDocument = { documentSymbol = { hierarchicalDocumentSymbolSupport = true } },
  },
})
server.notify("initialized", vim.empty_dict())

-- stylua: ignore
local ROLES = {
  keyword = "keyword", class = "machine", namespace = "arena", enumMember = "state", variable = "node",
  parameter = "symbol", event = "symbol",
}

-- The server's counterpart of `tree_sitter.roles`.
local function server_roles(text)
  local document, starts = open(text), line_starts(text)
  local data = request("textDocument/semanticTokens/full", { textDocument = document }).data
  server.notify("textDocument/didClose", { textDocument = document })
  local found, line, column = {}, 0, 0
  for index = 1, #data, 5 do
    line, column = line + data[index], (data[index] == 0 and column or 0) + data[index + 1]
    local role = ROLES[offer.capabilities.semanticTokensProvider.legend.tokenTypes[data[index + 3] + 1]]
    if role then
      table.insert(found, role .. "@" .. starts[line] + column)
    end
  end
  return found
end

test("semantic tokens and tree-sitter give each word of random models the same role", function()
  for seed = 1, SEEDS do
    local text = models.valid(seed)
    same(server_roles(text), tree_sitter.roles(text), vim.inspect(text))
  end
end)

test("both parsers accept the examples", function()
  local files = vim.fn.glob("*.arena", true, true)
  assert(#files > 0)
  for _, file in ipairs(files) do
    assert(check_agreement(table.concat(vim.fn.readfile(file), "\n")), file)
  end
end)

test("both parsers accept random models and find the same declarations", function()
  for seed = 1, SEEDS do
    assert(check_agreement((models.valid(seed))), seed)
  end
end)

test("both parsers reject the near misses", function()
  for _, text in ipairs({
    ";",
    "arena A {};;",
    "arena A {;}",
    "import a",
    '"arena" A {}',
    "machine M() {}",
    "machine M { inputs {,} }",
    'machine M { "state" s }',
    "machine M { initial s }",
    "machine M { a, b -> c }",
    "arena A { node M(x) }",
    "arena A { node a: M() }",
    "arena A { node a, }",
    "arena A { a, -> b }",
    "arena A { a -> b -> c }",
    "machine M { a -> b when }",
    "machine M { a -> b when and }",
    "machine M { a -> b when () }",
    "machine M { a -> b when c -> d }",
    "machine M { a -> b when always c }",
    "machine M { a -> b when c implies d }",
    "machine M { a -> b on {} when c }",
    "machine M { a -> b when c otherwise }",
    "machine M { assert a }",
    "arena A { assert }",
    "arena A { assert until }",
    "arena A { assert a not b }",
    "arena A { assert (a }",
    "arena A { node a starts }",
    "arena A { node a starts s: M }",
    "arena A { a -> b when c }",
    "arena * {}",
    "arena a*b {}",
    [[arena "\n" {}]],
    'arena "a\rb" {}',
    "arena A { // \u{2028} }",
    "# comment",
  }) do
    assert(not check_agreement(text), text)
  end
end)

test("both parsers judge damaged models alike", function()
  local accepted = 0
  for seed = 1, 2 * SEEDS do
    accepted = accepted + (check_agreement(models.mutated(seed)) and 1 or 0)
  end
  assert(accepted > SEEDS / 10 and accepted < SEEDS, "the damage is one-sided: " .. accepted .. " were accepted")
end)

server.terminate()
