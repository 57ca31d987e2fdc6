local editor_test = require("editor")

local DOOR = 'digraph { start [shape=point]; start -> shut; shut -> ajar [label="push"]; ajar -> shut [label="pull"] }'

local function wait_for_model(editor, name)
  editor:hear("wrote " .. name)
  same(editor:eval("vim.fn.expand('%:t')"), name)
  editor:wait_for_server()
end

local function exists(editor, file)
  return vim.uv.fs_stat(editor.folder .. "/" .. file) ~= nil
end

editor_test(":ArenaImport opens the current file as a model, and overwrites nothing", {}, function(editor)
  editor:write_file("door.dot", DOOR)
  editor:command("edit door.dot")
  editor:type(":ArenaImport<CR>")
  wait_for_model(editor, "door.arena")
  contains(editor:text(), "initial state shut")
  contains(editor:messages(), "door.dot: ")
  local first = editor:read_bytes("door.arena")
  editor:command("edit door-2.arena")
  editor:type("i// not saved<Esc>:vertical ArenaImport door.dot --initial ajar<CR>")
  wait_for_model(editor, "door-3.arena")
  contains(editor:text(), "initial state ajar")
  same(editor:eval("vim.fn.winlayout()[1]"), "row")
  same(editor:read_bytes("door.arena"), first)
  same(exists(editor, "door-2.arena"), false)
end)

editor_test(":ArenaImport takes any file name as it is", {}, function(editor)
  for _, stem in ipairs({ "-a", "sub folder/é $HOME; #1 %|[x]" }) do
    editor:write_file(stem .. ".aut", 'des (0, 1, 2)\n(0, "go", 1)')
    editor:command("ArenaImport ./" .. vim.fn.fnameescape(stem .. ".aut"))
    wait_for_model(editor, vim.fs.basename(stem) .. ".arena")
    contains(editor:read_bytes(stem .. ".arena"), "go")
  end
end)

editor_test(":ArenaImport says why it writes nothing", {}, function(editor)
  editor:write_file("door.dot", "digraph {\n  a -> \n}")
  editor:open("ring.arena")
  for _, case in ipairs({
    { "", "or name one before any flags" },
    { "door.dot", "door.dot was not imported\nerror" },
    { "absent.dot", "absent.dot was not imported" },
    { "door.dot --nonsense", "'--nonsense'" },
    { "door.dot --help", "--initial <STATE>" },
    { "door.dot -hh", "--initial <STATE>" },
  }) do
    editor:command("messages clear")
    editor:command("ArenaImport " .. case[1])
    editor:hear(case[2])
  end
  editor:write_file("door.dot", DOOR)
  editor:command("edit door.dot")
  editor:type("o<Esc>:ArenaImport<CR>")
  editor:hear("save door.dot before you import it")
  same({ exists(editor, "door.arena"), exists(editor, "absent.arena") }, { false, false })
end)
