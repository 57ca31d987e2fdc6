local editor_test = require("editor")

local LAID_OUT = [[
import "a{.arena"

/// Braces in a comment: {
machine M(
  first,
  second,
) {
  initial state "{ // (" emits {a} // (
  state b emits {
    a, b,
    c, d,
  }
  "x\"{" -> b
  b ->
    b on {a}
}

arena A {
  node X, Y,
    Z, V,
    W: M(a, b)
  node U: M(
    a, b,
    c
  )
  // A list,
  X, Y
    -> Z
  X -> Y }
machine G {
  a -> b when x and
    y or
    not z
  a -> b when x
    and y
  a -> b
    when next
  b -> a when next
  b -> a
    otherwise
  and -> or
  when -> not
  state when
  otherwise -> a otherwise
}
arena F {
  assert always (
    a implies
    eventually b
  )
  assert never
    (a and b)
  assert always (a
      implies eventually (b
        or c)
      and x)
    and y
  assert a
    until b
  node X: M
    starts next
  or, assert -> always
  node next
}
arena B { node M }
arena C {
}]]

editor_test("= restores the indents", {}, function(editor)
  editor:write_file("flat.arena", (LAID_OUT:gsub("\n +", "\n")))
  editor:command("edit flat.arena")
  editor:type("gg=G")
  same(editor:text(), LAID_OUT)
end)

editor_test("= indents as the formatter does", {}, function(editor)
  local model = [[
    machine M(MANY) { inputs {MANY} state s emits {MANY} s -> s on {MANY} }
    arena A { node MANY: M  node MANY: M(MANY)  node N: M(MANY)  A -> MANY  MANY -> A  MANY -> MANY }
    machine G { state s s -> s when SOME s -> s when not (SOME) and (x or (SOME)) s -> s otherwise }
    arena C { inputs {MANY} node MANY: G starts s assert always (SOME implies eventually (SOME) and x) and y assert x }
  ]]
  for count = 8, 24 do
    local lists = { MANY = ("Member"):rep(count, ", "), SOME = ("Member"):rep(count, " or ") }
    editor:write_file(("wrapped-%d.arena"):format(count), (model:gsub("%u%u%u%u", lists)))
  end
  same(vim.system({ "arena", "fmt", editor.folder }):wait().code, 0)
  for _, file in ipairs(editor:eval("vim.fn.glob('*.arena', true, true)")) do
    editor:command("edit! " .. file)
    local formatted = editor:text()
    editor:command("%left")
    editor:type("gg=G")
    same(editor:text(), formatted, file)
  end
end)

editor_test("typing indents, continues a comment and closes a block", {}, function(editor)
  editor:command("edit new.arena")
  editor:type("imachine M {<CR>/// one<CR>two<Esc>ostate s<CR>}<Esc>")
  same(editor:text(), "machine M {\n  /// one\n  /// two\n  state s\n}")
end)

editor_test("typing indents a guard that goes on, and no state named like an operator", {}, function(editor)
  editor:command("edit new.arena")
  editor:type("imachine M {<CR>a -> b when x and<CR>y<CR>or z<CR>or -> a<CR>order -> a<CR>a -> or<CR>}<Esc>")
  same(editor:text(), "machine M {\n  a -> b when x and\n    y\n    or z\n  or -> a\n  order -> a\n  a -> or\n}")
end)

editor_test("gc comments, and a starred name is one word", {}, function(editor)
  editor:command("edit ecoli.arena")
  editor:move_to([[CRP\*]])
  same(editor:eval("vim.fn.expand('<cword>')"), "CRP*")
  editor:type("gcc")
  same(editor:call("nvim_get_current_line"), "  // state active emits {CRP*}")
end)

-- Each word of the buffer, with the group that the syntax file gives it.
local function syntax_groups(editor)
  local found = {}
  for row, line in ipairs(vim.split(editor:text(), "\n")) do
    for column, word in line:gmatch("()([%w\128-\255]+)") do
      local group = editor:eval(("vim.fn.synIDattr(vim.fn.synID(%d, %d, 1), 'name')"):format(row, column))
      table.insert(found, word .. ":" .. group:gsub("^arena", ""):gsub(".*Keyword", "Keyword"))
    end
  end
  return table.concat(found, " ")
end

editor_test("the syntax file tells keywords from names", {}, function(editor)
  editor:command("edit new.arena")
  for text, expected in pairs({
    ['import "a" /// d\n//// c'] = "import:Import a:Path d:DocComment c:Comment",
    ["machine M(p) { inputs {a} }"] = "machine:Declaration M:MachineName p:Parameter inputs:Keyword a:Symbol",
    ["machine arena {\ninitial state state emits {on}\n}"] = "machine:Declaration arena:MachineName"
      .. " initial:Modifier state:Keyword state:State emits:Keyword on:Symbol",
    ['machine M { on -> on on {} state -> initial état -> "}//" x }'] = "machine:Declaration M:MachineName"
      .. " on:State on:State on:Keyword state:State initial:State état:State x:State",
    ["arena A { node node: M(x)\nnode -> nodes }"] = "arena:Declaration A:ArenaName"
      .. " node:Keyword node:Node M:Machine x:Symbol node:Node nodes:Node",
    ["machine M {\na -> b when\nc -> d when (x and\nstate s\n}"] = "machine:Declaration M:MachineName a:State b:State"
      .. " when:Keyword c:State d:State when:Keyword x:GuardSymbol and:GuardInner state:Keyword s:State",
    ["arena A {\nassert never (stuck or\nassert not\nX -> Y,\nassert\n}"] = "arena:Declaration A:ArenaName"
      .. " assert:Keyword never:FormulaPrefix stuck:FormulaConstant or:FormulaInner assert:Keyword not:FormulaPrefix"
      .. " X:Node Y:Node assert:Node",
    ["machine M {\nstate s emits {a\narena A {\nnode n"] = "machine:Declaration M:MachineName"
      .. " state:Keyword s:State emits:Keyword a:Symbol arena:Declaration A:ArenaName node:Keyword n:Node",
  }) do
    editor:call("nvim_buf_set_lines", 0, 0, -1, true, vim.split(text, "\n"))
    same(syntax_groups(editor), expected)
  end
end)

editor_test("the syntax file is right at the end of a long arena", {}, function(editor)
  editor:write_file("long.arena", "arena A {\n" .. ("  a -> b\n"):rep(5000) .. "  node b\n}\nmachine M {\n}")
  editor:command("edit long.arena")
  editor:type("G")
  same(editor:eval("vim.fn.synIDattr(vim.fn.synID(5002, 3, 1), 'name')"), "arenaNodeKeyword")
  same(editor:eval("vim.fn.synIDattr(vim.fn.synID(5004, 1, 1), 'name')"), "arenaDeclaration")
end)

local function captures_at(editor, pattern)
  editor:move_to(pattern)
  editor:command("redraw")
  return editor:eval("vim.treesitter.get_captures_at_cursor(0)")
end

editor_test(":ArenaBuildParser switches open and later buffers to tree-sitter", {}, function(editor)
  editor:command("edit ecoli.arena")
  same(captures_at(editor, "^machine"), {})
  same(editor:eval("vim.b.current_syntax"), "arena")
  editor:command("ArenaBuildParser")
  same(captures_at(editor, "^machine"), { "keyword.type" })
  editor:command("edit coins.arena")
  same(captures_at(editor, "air"), { "constant" })
  same(editor:eval("vim.bo.syntax"), "")
  editor:command("setlocal foldmethod=expr foldexpr=v:lua.vim.treesitter.foldexpr()")
  editor:see("lines: machine Coin {")
end)

editor_test("tree-sitter can be turned off", { settings = { treesitter = false } }, function(editor)
  editor:command("ArenaBuildParser | edit ecoli.arena")
  editor:hear("built the parser")
  same(captures_at(editor, "^machine"), {})
  same(editor:eval("vim.b.current_syntax"), "arena")
end)

editor_test("without a compiler, :ArenaBuildParser says what is missing", {}, function(editor)
  editor:command("let $CC = 'no-such-compiler' | ArenaBuildParser")
  editor:hear("no C compiler was found")
end)

editor_test("a damaged parser leaves the syntax file in charge", {
  prepare = function(_, env)
    vim.fn.mkdir(env.XDG_DATA_HOME .. "/nvim/site/parser", "p")
    vim.fn.writefile({ "not a library" }, env.XDG_DATA_HOME .. "/nvim/site/parser/arena.so")
  end,
}, function(editor)
  editor:command("edit ecoli.arena")
  editor:hear("tree-sitter is off")
  same(editor:eval("vim.b.current_syntax"), "arena")
  editor:command("checkhealth arena")
  editor:see("the tree-sitter parser cannot be used")
end)
