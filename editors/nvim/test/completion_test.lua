local editor_test = require("editor")

local LIBRARY = 'machine Zyme(off, "a }$b") { state s } machine Zygote(x) { state s }'

-- As many configurations do. It runs before the plugin's own call, whose options are then ignored.
local ENABLED_BY_THE_USER = ([[
  vim.opt.runtimepath:prepend(%q)
  vim.api.nvim_create_autocmd("LspAttach", { callback = function(event)
    vim.lsp.completion.enable(true, event.data.client_id, event.buf)
  end })
]]):format(ROOT .. "/editors/nvim")

local HAS_SNIPPETS = vim.fn.has("nvim-0.11") == 1
-- Neovim 0.10 offers only items whose text starts with what is typed.
local ADDS_AND_DROPS_QUOTES = HAS_SNIPPETS

---Completes at the `|` of `text`, then types `keys`.
local function complete(editor, text, keys)
  local before, after = text:match("(.*)|(.*)")
  editor:call("nvim_buf_set_lines", 0, 0, -1, true, { before .. after })
  editor:call("nvim_win_set_cursor", 0, { 1, #before - 1 })
  editor:type_and_await("textDocument/completion", "a<C-x><C-o>")
  editor:type(keys .. "<Esc>")
  return editor:text()
end

-- The error in the library shows when the server has read it.
local function open_beside_library(editor)
  editor:write_file("my lib.arena", LIBRARY .. " arena Broken { node Missing }")
  editor:write_file("user.arena", "")
  editor:open("user.arena")
  editor:wait_until("vim.fn.bufexists('my lib.arena') == 1")
end

for title, options in pairs({
  ["completion"] = {},
  ["completion that the user enabled"] = HAS_SNIPPETS and { init = ENABLED_BY_THE_USER } or nil,
}) do
  editor_test(title .. " inserts a machine with its import and arguments", options, function(editor)
    open_beside_library(editor)
    local imported = 'import "my lib.arena"\n\narena A { node g: %s }'
    same(complete(editor, "arena A { node g: Zym| }", ""), imported:format('Zyme(off, "a }$b")'))
    same(complete(editor, "arena A { node g: Zym| }", ";"), imported:format('Zyme(off, "a }$b");'))
    same(complete(editor, "arena A { node g: Zy| }", "<C-n>"), imported:format('Zyme(off, "a }$b")'))
    same(complete(editor, "arena A { node g: Zy| }", "<C-e>"), "arena A { node g: Zy }")
    if HAS_SNIPPETS then
      complete(editor, "arena A { node g: Zy| }", "<C-n><C-y>")
      same(editor:text(), imported:format('Zyme(off, "a }$b")'))
    end
  end)

  editor_test(title .. " inserts quoted names and paths whole", options, function(editor)
    open_beside_library(editor)
    local arena = 'machine M { state s } arena A { node "é", "Left door", Lever: M "é" -> %s }'
    for _, keys in ipairs({ "", "<C-y>" }) do
      if ADDS_AND_DROPS_QUOTES then
        same(complete(editor, arena:format("Lef|"), keys), arena:format('"Left door"'))
        same(complete(editor, arena:format('"Lev|"'), keys), arena:format("Lever"))
      end
      same(complete(editor, arena:format('"Left d|"'), keys), arena:format('"Left door"'))
      same(complete(editor, 'import "my|', keys), 'import "my lib.arena"')
      same(complete(editor, 'import "my l|"', keys), 'import "my lib.arena"')
    end
  end)
end

if HAS_SNIPPETS then
  editor_test("Ctrl-Y selects each argument in turn", {}, function(editor)
    open_beside_library(editor)
    editor:type("iarena A { // Ctrl-Y must not copy from this line.<CR><C-u>")
    editor:type_and_await("textDocument/completion", "node g: Zym<C-x><C-o>")
    editor:type("<C-y>")
    editor:wait_until("vim.fn.mode() == 's'")
    editor:type("one<Tab>")
    editor:wait_until("vim.fn.mode() == 's'")
    editor:type("two<Esc>")
    same(vim.trim(editor:call("nvim_get_current_line")), "node g: Zyme(one, two)")
    same(editor:eval("vim.fn.getline(1)"), 'import "my lib.arena"')
  end)
end
