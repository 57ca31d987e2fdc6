-- The splits of runs, attractors and witnesses, while their model changes or goes away.
local editor_test = require("editor")

local LIBRARY = "machine Lamp { initial state on emits {lit}  state off emits {dark}  on -> on  off -> off }"
local ROOM = 'import "lib.arena"\narena Room {\n  inputs {}\n  node Lamp\n  assert never lit\n}'

local function show(editor, command, filetype)
  editor:write_file("lib.arena", LIBRARY)
  editor:write_file("room.arena", ROOM)
  editor:open("room.arena")
  editor:command(command)
  editor:wait_until(("vim.bo.filetype == %q"):format(filetype))
  editor:type("<C-w>p")
end

for _, removal in ipairs({ "bdelete", "bwipeout", "bunload" }) do
  editor_test("a run follows its model again after :" .. removal, {}, function(editor)
    show(editor, "ArenaShowRun", "arenarun")
    editor:command("enew | " .. removal .. " room.arena")
    editor:see("out of date: the model is not open")
    editor:open("room.arena")
    editor:see_no("out of date")
    editor:move_to([[never \zslit]])
    editor:type("ciw(lit or dark)<Esc>")
    editor:see("never (lit or dark) fails")
  end)
end

editor_test("a run outlives a restart, a reload and an emptied buffer", {}, function(editor)
  show(editor, "ArenaShowRun", "arenarun")
  for _, command in ipairs({ "ArenaRestart", "edit!" }) do
    editor:command(command)
    editor:wait_for_server()
    editor:type("ggdG")
    editor:see("out of date: no assertion")
    editor:type("u")
    editor:see_no("out of date")
  end
end)

editor_test("a typo in the arena is named, in the split and by each command", {}, function(editor)
  show(editor, "ArenaShowRun", "arenarun")
  editor:move_to("node Lamp")
  editor:type("Ax<Esc>")
  editor:see("out of date: line 4: ")
  for _, command in ipairs({ "ArenaShowRun", "ArenaWitness", "ArenaAttractors" }) do
    editor:command("messages clear")
    editor:command(command)
    editor:hear("line 4: ")
    contains(editor:messages(), "Lampx")
  end
end)

editor_test("the attractors name what is always off, and follow a closed import", {}, function(editor)
  show(editor, "ArenaAttractors", "arenaattractors")
  editor:see("No state above emits  dark")
  editor:write_file("lib.arena", (LIBRARY:gsub("{lit}", "{lit, warm}")))
  editor:see("lit, warm")
end)

editor_test("a list of attractors that is cut calls nothing always off", {}, function(editor)
  local function each(count, statement)
    local statements = {}
    for n = 1, count do
      statements[n] = statement:gsub("#", n):gsub("@", n % count + 1)
    end
    return table.concat(statements, " ")
  end
  -- Too many states for `symbols`, while the tables have them all.
  local model = {
    "machine Dial { " .. each(60, "initial state s# emits {at#}  s# -> s#") .. " }",
    "machine Clock { initial state t  t -> t1  " .. each(40, "state t#  t# -> t@") .. " }",
    "machine Idle { initial state s  s -> s }",
    "arena A { inputs {}  node Dial, Clock  " .. each(100, "node N#: Idle") .. " }",
  }
  editor:write_file("many.arena", table.concat(model, "\n"))
  editor:open("many.arena")
  editor:command("ArenaAttractors")
  editor:see("are shown")
  editor:wait_until("vim.fn.search('at60', 'nw') > 0")
  assert(editor:eval("vim.fn.search('No state above emits', 'nw')") == 0, "what the tables list is called off")
end)

editor_test("a witness follows edits", {}, function(editor)
  editor:open_with_verdicts("coins.arena")
  editor:move_to("Left, Right")
  editor:command("ArenaWitness")
  editor:see("Merging Left, Right changes")
  editor:type("<C-w>pciwFirst<Esc>")
  editor:see("Merging First, Right changes")
end)

editor_test("a model that is wiped out while the server is asked raises no error", {}, function(editor)
  show(editor, "ArenaShowRun", "arenarun")
  for _, command in ipairs({ "ArenaShowRun", "ArenaAttractors", "ArenaWitness", "ArenaClasses", "ArenaRunLens" }) do
    editor:open("room.arena")
    editor:type("Go<Esc>")
    editor:command(command .. " | enew! | bwipeout! room.arena")
    editor:open("ring.arena")
    editor:type_and_await("textDocument/documentHighlight", "<Cmd>lua vim.lsp.buf.document_highlight()<CR>")
    editor:command("only!")
  end
end)
