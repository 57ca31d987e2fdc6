local editor_test = require("editor")

local SAFETY = "assert never (drive and walk)"

local function open_crossing(editor)
  -- Neovim's default, which leaves the verdicts to the plugin.
  editor:eval("vim.diagnostic.config({ virtual_text = false, update_in_insert = false })")
  editor:open("crossing.arena")
  editor:move_to("waiting -> crossing")
  editor:see(SAFETY .. " ✓ holds")
end

local function break_crossing(editor)
  editor:move_to([[when \zsstopped]])
  editor:type("ciwdrive<Esc>")
  editor:see(SAFETY .. " ✗ fails")
end

local function failures(editor)
  return editor:eval([[vim.iter(vim.diagnostic.get(0)):map(function(diagnostic)
    return diagnostic.code == "assertion-fails" and vim.trim(vim.fn.getline(diagnostic.lnum + 1)) or nil
  end):totable()]])
end

local function wait_for_run(editor, title)
  editor:wait_until("vim.bo.filetype == 'arenarun'")
  contains(editor:eval("vim.fn.getline(1)"), title)
end

-- The states of each moment, with a star before those that are highlighted as changed.
local function states(editor)
  local rows = {}
  for _, mark in ipairs(editor:call("nvim_buf_get_extmarks", 0, -1, 0, -1, { details = true })) do
    local row, column, details = mark[2], mark[3], mark[4]
    local prefix = ({ ArenaRunChanged = "*", ArenaRunState = "" })[details.hl_group]
    if prefix then
      local name = editor:call("nvim_buf_get_text", 0, row, column, row, details.end_col, vim.empty_dict())[1]
      rows[row] = (rows[row] and rows[row] .. " " or "") .. prefix .. name
    end
  end
  local found = {}
  for _, row in vim.spairs(rows) do
    table.insert(found, row)
  end
  return found
end

editor_test("a wrong guard flags the crossing's assertion with its run, and undoing clears it", {}, function(editor)
  open_crossing(editor)
  same(select(2, editor:screen():gsub("✓ holds", "")), 4)
  break_crossing(editor)
  editor:wait("the diagnostic", function()
    return vim.list_contains(failures(editor), SAFETY)
  end)
  editor:type(":ArenaShowRun<CR>")
  wait_for_run(editor, "never (drive and walk) fails")
  same(states(editor), { "up green waiting", "up green *crossing" })
  editor:type("<C-w>pu")
  editor:see(SAFETY .. " ✓ holds")
  editor:see("out of date: no assertion of this file is known to fail")
  editor:wait("the diagnostic to go", function()
    return #failures(editor) == 0
  end)
  editor:see_no("Replay the run")
  editor:type("<C-r>")
  editor:see_no("out of date")
end)

editor_test("a verdict stays on the screen through edits", {}, function(editor)
  open_crossing(editor)
  break_crossing(editor)
  editor:move_to("assert never stuck")
  for _, line in ipairs({ { "o// ", "no change" }, { "<CR><C-u>", "assert possibly (walk or drive)" } }) do
    for _, keys in ipairs({ line[1], unpack(vim.split(line[2], "")) }) do
      editor:type_and_await("textDocument/inlayHint", keys)
      -- "fails", or "failed" while half a keyword is an error of the arena.
      contains(editor:screen(), SAFETY .. " ✗ fail")
    end
  end
  editor:see("assert possibly (walk or drive) ✓ holds")
end)

editor_test("the lens and the action of a failing assertion show its run", {}, function(editor)
  open_crossing(editor)
  break_crossing(editor)
  editor:move_to(SAFETY)
  editor:see("Replay the run")
  for _, show in ipairs({ "ArenaRunLens", "lua vim.lsp.codelens.run()", "lua vim.lsp.buf.code_action()" }) do
    editor:choose("Replay the run")
    editor:command(show)
    wait_for_run(editor, "never (drive and walk) fails")
    editor:type("q")
    same(editor:eval("vim.fn.winnr('$')"), 1)
  end
end)

editor_test("a run marks its loop, and a state leads to its declaration in another file", {}, function(editor)
  editor:write_file(
    "lib.arena",
    'machine M {\n  initial state "é 😀"\n  state tick\n  state tock\n  state done emits {end}\n'
      .. '  "é 😀" -> tick\n  tick -> tock\n  tock -> tick\n  done -> done\n}'
  )
  editor:write_file(
    "user.arena",
    'import "lib.arena"\narena A {\n  inputs {}\n  node M, N: M\n  assert eventually end\n}'
  )
  editor:open("user.arena")
  editor:type(":ArenaShowRun<CR>")
  wait_for_run(editor, "eventually end fails")
  same(vim.list_slice(states(editor), 2), { "*tick *tick", "*tock *tock" })
  assert(editor:screen():find("\n╭▸[^\n]*tick[^\n]*\n╰─[^\n]*tock"), editor:screen())
  editor:type("<CR>")
  editor:hear("there is no state at the cursor")
  for _, state in ipairs({ "tock", "😀" }) do
    editor:move_to(state .. [[.*\zs]] .. state)
    editor:type("<CR>")
    same(editor:eval("vim.fn.expand('%:t')"), "lib.arena")
    contains(editor:call("nvim_get_current_line"), state)
    contains(editor:call("nvim_get_current_line"), "state ")
    editor:type("<C-w>j")
    editor:wait_until("vim.bo.filetype == 'arenarun'")
  end
end)

editor_test(":ArenaShowRun says when nothing fails", {}, function(editor)
  open_crossing(editor)
  editor:command("ArenaShowRun")
  editor:hear("no assertion of this file is known to fail")
end)

editor_test("a premise that is never met and a forced input are flagged as they are typed", {}, function(editor)
  local function warnings()
    return editor:eval([[vim.iter(vim.diagnostic.get(0, { severity = "WARN" })):map(function(diagnostic)
      return diagnostic.code
    end):totable()]])
  end
  local function wait_for(codes)
    editor:wait("the warnings " .. table.concat(codes, ", "), function()
      return vim.deep_equal(warnings(), codes)
    end)
  end
  open_crossing(editor)
  editor:move_to("assert never stuck")
  editor:type("oassert press implies eventually walk<Esc>")
  editor:see("assert press implies eventually walk ✓ holds vacuously")
  wait_for({ "vacuous-assertion" })
  editor:type("dd")
  wait_for({})
  editor:move_to("up -> up otherwise")
  editor:type("dd")
  wait_for({ "can-block" })
end)
