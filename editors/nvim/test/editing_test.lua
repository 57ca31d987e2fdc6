local editor_test = require("editor")

local function errors(editor)
  return editor:eval([[vim.tbl_map(function(d)
    return { d.code, vim.api.nvim_buf_get_text(0, d.lnum, d.col, d.end_lnum, d.end_col, {})[1] }
  end, vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }))]])
end

local function wait_for_errors(editor, expected)
  editor:wait("the errors " .. vim.inspect(expected), function()
    local current, found = pcall(errors, editor)
    return current and vim.deep_equal(found, expected)
  end)
end

local function comments(text)
  return vim.iter(text:gmatch("//[^\n]*")):totable()
end

editor_test("errors come and go as they are typed", { arguments = { "ecoli.arena" } }, function(editor)
  editor:wait_for_server()
  editor:move_to("node AraE")
  editor:type("oCRP -> CRP")
  wait_for_errors(editor, { { "self-loop", "CRP" } })
  editor:type("<C-w>LacI")
  wait_for_errors(editor, {})
  editor:type('<CR>node "é😀": Gen')
  wait_for_errors(editor, { { "undeclared-machine", "Gen" } })
  editor:type("e(a, b, c)<Esc>")
  wait_for_errors(editor, {})
end)

editor_test("K names the members of a class", {}, function(editor)
  editor:open("ecoli.arena")
  editor:move_to("AraF")
  editor:type("K")
  editor:see("Class of 4: AraE, AraF, AraG, AraH")
end)

editor_test("a merge applies from the menu and undoes in one step", {}, function(editor)
  editor:open_with_verdicts("ecoli.arena")
  local before = editor:text()
  editor:move_to("LacA")
  editor:choose("Merge LacA into LacY (behavior preserved)")
  editor:eval("vim.lsp.buf.code_action()")
  editor:see("node LacY: Gene")
  assert(not editor:text():find("LacA"))
  editor:type("u")
  same(editor:text(), before)
end)

editor_test("minimizing E. coli leaves 9 nodes, 18 links and every comment", {}, function(editor)
  editor:open_with_verdicts("ecoli.arena")
  local before = editor:text()
  editor:move_to("EColi")
  editor:choose("Minimize arena EColi: 17 → 9 nodes (behavior preserved)")
  editor:eval("vim.lsp.buf.code_action()")
  editor:see("node AraE: Gene")
  same(comments(editor:text()), comments(before))
  editor:move_to("EColi")
  editor:type("K")
  editor:see("9 nodes, 18 links")
end)

editor_test("a code lens shows, runs and follows the text", {}, function(editor)
  editor:open_with_verdicts("ecoli.arena")
  editor:move_to("EColi")
  editor:see("17 nodes, 9 classes")
  editor:type(":ArenaRunLens<CR>")
  editor:see("node AraE: Gene")
  editor:see_no("17 nodes, 9 classes")
  editor:type("u")
  editor:move_to("EColi")
  editor:see("17 nodes, 9 classes")
  editor:type("onode Extra: CRP<Esc>")
  editor:see("18 nodes")
end)

editor_test("inlay hints mark classes and name arguments", {}, function(editor)
  editor:open("ecoli.arena")
  editor:move_to("EColi")
  editor:see("LacA ≅ LacY")
  editor:see("product: HiLac")
end)

editor_test("inlay hints follow an imported file, in a window and in a hidden buffer", {}, function(editor)
  editor:write_file("lib.arena", "machine M { state s }\nmachine N { state s }")
  for _, file in ipairs({ "hidden.arena", "shown.arena" }) do
    editor:write_file(file, 'import "lib.arena"\narena A { node M, N }')
    editor:open(file)
    editor:see("N ≅ M")
  end
  editor:command("split lib.arena")
  editor:wait_for_server()
  editor:command("autocmd LspRequest * redraw!")
  editor:type("f}iemits {x} <Esc>")
  editor:see_no("N ≅ M")
  editor:command("buffer hidden.arena")
  editor:see_no("N ≅ M")
end)

editor_test("lenses and hints can be turned off", {
  settings = { code_lenses = false, inlay_hints = false },
}, function(editor)
  editor:open("ecoli.arena")
  editor:move_to("EColi")
  editor:type("K")
  editor:see("43 links")
  same(editor:eval("vim.lsp.codelens.get(vim.fn.has('nvim-0.12') == 1 and { bufnr = 0 } or 0)"), {})
  same(editor:eval("vim.lsp.inlay_hint.is_enabled({ bufnr = 0 })"), false)
end)

editor_test("the budget reaches the server", { settings = { max_states = 1 } }, function(editor)
  editor:open_with_verdicts("coins.arena")
  editor:move_to("Right")
  editor:type("K")
  editor:see("not verified")
end)

editor_test("definition and rename cross an import", {}, function(editor)
  editor:write_file("my lib/gène.arena", "machine Gene { initial state s s -> s }")
  editor:write_file("user.arena", 'import "my lib/gène.arena"\narena A { node g: Gene }')
  editor:open("user.arena")
  editor:move_to("Gene")
  editor:type("<C-]>")
  editor:see("machine Gene")
  editor:wait_for_server()
  editor:eval("vim.lsp.buf.rename('Operon')")
  editor:see("machine Operon")
  editor:command("buffer user.arena")
  editor:see("node g: Operon")
  same(editor:eval("#vim.lsp.get_clients()"), 1)
end)

editor_test("completion offers nodes, and gq formats", {}, function(editor)
  editor:open("coins.arena")
  local before = editor:text()
  editor:move_to("node Left, Right")
  editor:type("oLeft    ->   Ri<C-x><C-o>")
  editor:see("->   Right")
  editor:type("<Esc>gggqG")
  editor:see("  Left -> Right")
  same(editor:text():gsub("  Left %-> Right\n", ""), before)
end)

editor_test(":ArenaClasses fills the quickfix list", {}, function(editor)
  editor:open("ecoli.arena")
  editor:type(":ArenaClasses<CR>")
  editor:see(table.concat({
    "arena EColi: 17 nodes, 9 classes",
    "  class 1: CRP",
    "  class 2: LacI",
    "  class 3: GalS",
    "  class 4: AraC",
    "  class 5: LacZ",
    "  class 6: LacY, LacA",
    "  class 7: GalE, GalT, GalK",
    "  class 8: AraB, AraA, AraD",
    "  class 9: AraE, AraF, AraG, AraH",
  }, "\n"))
  editor:type("7G<CR>")
  same(editor:eval("vim.fn.expand('<cword>')"), "LacY")
end)

editor_test(":ArenaClasses copes with long classes and odd names", {}, function(editor)
  editor:open("wide.arena")
  editor:call("nvim_buf_set_lines", 0, 0, -1, true, {
    "machine M { state s } machine N { state s emits {x} }",
    'arena A { node "😀, \\"\0\27": N node a, b, c, d, e, f, g, h, i, j: M }',
  })
  editor:type(":ArenaClasses<CR>")
  editor:see('class 1: "😀, \\"^@^["')
  editor:see("class 2: a, b, c, d, e, f, g, h and 2 more")
  editor:type("G<CR>")
  same(editor:eval("vim.fn.expand('<cword>')"), "a")
end)

editor_test(":ArenaWitness shows the run in one split", {}, function(editor)
  editor:open("coins.arena")
  editor:move_to("Right")
  for _ = 1, 2 do
    editor:type(":ArenaWitness<CR>")
    editor:wait_until("vim.bo.filetype == 'arenawitness'")
    contains(editor:text(), "heads, tails")
    same(editor:eval("{ vim.fn.winlayout()[1], vim.fn.winnr('$'), vim.bo.modifiable }"), { "col", 2, false })
    editor:type("<C-w>p")
  end
  editor:type("<C-w>pq")
  same(editor:eval("vim.fn.winnr('$')"), 1)
  editor:type(":vertical ArenaWitness<CR>")
  editor:wait_until("vim.fn.winlayout()[1] == 'row'")
end)

editor_test("the commands say why they have nothing to show", {}, function(editor)
  editor:command("ArenaClasses")
  editor:hear("this command works in an .arena file")
  editor:open("empty.arena")
  editor:command("ArenaClasses")
  editor:hear("this file has no arena")
  editor:open("ecoli.arena")
  editor:move_to("AraF")
  editor:command("ArenaWitness")
  editor:hear("no merge at the cursor is known to change behavior")
end)
