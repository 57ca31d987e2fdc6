-- What the user asks for either happens or is answered with the reason.
local editor_test = require("editor")

local TRY_AGAIN = "has changed in the meantime"

editor_test(":ArenaRunLens works just after an edit", {}, function(editor)
  editor:open_with_verdicts("ecoli.arena")
  editor:move_to("EColi")
  editor:see("17 nodes, 9 classes")
  editor:command("execute 'normal! O// A new line' | execute 'normal! j' | ArenaRunLens")
  editor:see("node AraE: Gene")
  editor:type("gg:ArenaRunLens<CR>")
  editor:hear("this line has no code lens")
end)

editor_test(":ArenaRunLens outlives a refresh of the lenses", {}, function(editor)
  editor:open_with_verdicts("ecoli.arena")
  editor:move_to("EColi")
  editor:command("ArenaRunLens | lua require('arena.lenses').attach(vim.lsp.get_clients()[1], vim.fn.bufnr())")
  editor:see("node AraE: Gene")
end)

editor_test("Neovim's own command runs an outdated lens or says why not", {}, function(editor)
  editor:open_with_verdicts("ecoli.arena")
  editor:move_to("EColi")
  editor:see("17 nodes, 9 classes")
  editor:command("call append('$', '// A new line') | lua vim.lsp.codelens.run()")
  editor:wait("a merge or a reason", function()
    return editor:text():find("node AraE: Gene") ~= nil or editor:messages():find(TRY_AGAIN) ~= nil
  end)
end)

for title, buffer in pairs({ ["its file"] = "lib.arena", ["an importer"] = "user.arena" }) do
  editor_test("a rename that an edit of " .. title .. " overtakes is refused aloud", {}, function(editor)
    editor:write_file("lib.arena", "machine Old { state s }")
    editor:write_file("user.arena", 'import "lib.arena" arena A { node x: Old }')
    editor:open("user.arena")
    editor:open("lib.arena")
    editor:move_to("Old")
    -- The edit comes after the server's answer, and before Neovim handles that.
    editor:eval([[vim.api.nvim_create_autocmd("LspRequest", { callback = function(event)
        if event.data.request.method == "textDocument/rename" and event.data.request.type == "complete" then
          vim.fn.appendbufline(vim.g.overtaken, 0, "// A new line")
        end
      end })]])
    editor:call("nvim_set_var", "overtaken", buffer)
    editor:eval("vim.lsp.buf.rename('New')")
    editor:hear(buffer .. " " .. TRY_AGAIN)
    same(editor:eval("vim.fn.getbufline('lib.arena', '$')[1]"), "machine Old { state s }")
    same(editor:eval("vim.fn.getbufline('user.arena', '$')[1]"), 'import "lib.arena" arena A { node x: Old }')
  end)
end

editor_test("a rename that the server refuses gives its reason", {}, function(editor)
  editor:open("ecoli.arena")
  editor:move_to("AraF")
  editor:eval("vim.lsp.buf.rename('AraG')")
  editor:hear("AraG")
end)

editor_test("an action from a menu that an edit has outdated says so", {}, function(editor)
  editor:open_with_verdicts("ecoli.arena")
  editor:move_to("LacA")
  editor:command("lua vim.ui.select = function(items, _, choose) vim.fn.append(0, '//') choose(items[1]) end")
  editor:eval("vim.lsp.buf.code_action()")
  editor:hear(TRY_AGAIN)
  editor:command("let v:errmsg = ''")
  contains(editor:text(), "LacA")
end)
