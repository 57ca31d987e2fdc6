local editor_test = require("editor")

local function show(editor, title)
  editor:type(":ArenaAttractors<CR>")
  editor:wait_until("vim.bo.filetype == 'arenaattractors'")
  contains(editor:eval("vim.fn.getline(1)"), title)
end

editor_test(":ArenaAttractors shows where the repressilator ends up", {}, function(editor)
  editor:open("repressilator.arena")
  show(editor, "Repressilator: 2 attractors")
  editor:see("cycle of 6 states")
  editor:see("cycle of 2 states")
  editor:type("q")
  same(editor:eval("vim.fn.winnr('$')"), 1)
end)

editor_test(":ArenaAttractors says when the budget cuts the list", { settings = { max_states = 1 } }, function(editor)
  editor:open("crossing.arena")
  show(editor, "Crossing")
  editor:see("Raise `max_states` in vim.g.arena")
end)

editor_test(":ArenaAttractors says why there is nothing to show", {}, function(editor)
  editor:open("ring.arena")
  editor:command("ArenaAttractors")
  editor:hear("no arena that declares its `inputs`")
  editor:write_file("broken.arena", "arena A {\n  inputs {}\n  node N: Absent\n}")
  editor:open("broken.arena")
  editor:command("ArenaAttractors")
  editor:hear("line 3: ")
  same(editor:eval("vim.fn.winnr('$')"), 1)
end)

editor_test("a network is imported with a gene knocked out, and shows its attractors", {}, function(editor)
  editor:write_file("toggle.bnet", "targets, factors\nA, !B\nB, !A")
  for _, case in ipairs({ { "", "toggle", "3 attractors" }, { "--set A=0", "toggle-2", "1 attractor" } }) do
    editor:command("ArenaImport toggle.bnet " .. case[1])
    editor:hear("wrote " .. case[2] .. ".arena")
    editor:wait_for_server()
    show(editor, case[3])
    editor:type("q")
  end
end)

editor_test("a null field reads as absent, though Neovim 0.12 decodes it as vim.NIL", {}, function(editor)
  editor:open("repressilator.arena")
  editor:call(
    "nvim_exec_lua",
    [[
    local client = vim.lsp.get_clients({ name = "arena" })[1]
    client.request = function(...)
      local handler = vim.iter({ ... }):find(vim.is_callable)
      handler(nil, { title = "No note", note = vim.NIL, error = vim.NIL, lines = { "a table" } })
    end]],
    {}
  )
  editor:command("ArenaAttractors")
  same(editor:text(), "No note\n\na table")
end)
