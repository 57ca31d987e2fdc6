-- Runs the install lines of docs/neovim.md as they are written there.
local editor_test = require("editor")

local MANUAL = table.concat(vim.fn.readfile(ROOT .. "/docs/neovim.md"), "\n")

local function block_with(text)
  for block in MANUAL:gmatch("```%a+\n(.-)```") do
    if block:find(text, 1, true) then
      return block
    end
  end
  error("the manual has no block with " .. text)
end

-- A copy of the repository in ~/src/arena.
local function check_out(home)
  local script = [[
    mkdir -p "$1/editors" "$1/grammar" &&
    cp -RP editors/nvim "$1/editors" && cp -R grammar/tree-sitter "$1/grammar"
  ]]
  same(vim.system({ "sh", "-c", script, "sh", home .. "/src/arena" }, { cwd = ROOT }):wait().code, 0)
end

local function check_works(editor)
  editor:move_to("EColi")
  editor:see("17 nodes, 9 classes")
  editor:command("ArenaBuildParser | edit coins.arena")
  editor:move_to("^machine")
  editor:command("redraw")
  same(editor:eval("vim.treesitter.get_captures_at_cursor(0)"), { "keyword.type" })
  editor:command("help :ArenaWitness")
  same(editor:eval("vim.fn.expand('%:t')"), "arena.txt")
end

editor_test("the lines for a plain package work", {
  init = "",
  arguments = { "ecoli.arena" },
  prepare = function(home, env)
    check_out(home)
    same(vim.system({ "sh", "-ec", block_with("ln -s") }, { env = env }):wait().stderr, "")
  end,
}, check_works)

-- What lazy.nvim does with a plugin that it has cloned, and that it does not load lazily.
local LAZY = [[
  vim.o.loadplugins = false
  local plugin = %s
  plugin.dir = vim.fs.normalize("~/src/arena")
  vim.opt.runtimepath:prepend(plugin.dir)
  plugin.config(plugin)
]]

editor_test("the lazy.nvim spec works, with the server that its build step leaves", {
  init = LAZY:format(block_with("plugin.dir")),
  arguments = { "ecoli.arena" },
  prepare = function(home, env)
    check_out(home)
    vim.fn.mkdir(home .. "/src/arena/target/release", "p")
    assert(vim.uv.fs_symlink(vim.fn.exepath("arena"), home .. "/src/arena/target/release/arena"))
    env.PATH = vim
      .iter(vim.split(vim.env.PATH, ":"))
      :filter(function(folder)
        return vim.fn.executable(folder .. "/arena") == 0
      end)
      :join(":")
  end,
}, check_works)

test("the help tags are current", function()
  local doc = vim.fn.tempname()
  vim.system({ "cp", "-R", ROOT .. "/editors/nvim/doc", doc }):wait()
  vim.cmd.helptags(doc)
  same(vim.fn.readfile(ROOT .. "/editors/nvim/doc/tags"), vim.fn.readfile(doc .. "/tags"))
end)

editor_test("the tour opens on AraF below its guide, which :q closes too", {
  init = ("dofile(%q)"):format(ROOT .. "/editors/nvim/try/init.lua"),
  arguments = { "ecoli.arena" },
}, function(editor)
  editor:command("doautocmd UIEnter")
  editor:wait_for_server()
  editor:see("The cursor is on AraF")
  editor:type("K")
  editor:see("Class of 4: AraE, AraF, AraG, AraH")
  editor:command("doautocmd QuitPre")
  editor:see_no("The cursor is on AraF")
end)

test("scripts/try without a terminal shows the main job, and changes no example", function()
  local example = vim.fn.readfile(ROOT .. "/examples/ecoli.arena")
  local result = vim
    .system({ ROOT .. "/scripts/try" }, {
      env = { ARENA_BIN = vim.fn.exepath("arena"), ARENA_NVIM = vim.v.progpath },
    })
    :wait()
  same({ result.code, result.stderr }, { 0, "" }, result.stdout)
  for _, expected in ipairs({
    "error [self-loop]",
    "error [undeclared-machine]",
    "AraE, AraF, AraG, AraH",
    "17 nodes, 43 links",
    "Minimize arena EColi: 17 → 9 nodes (behavior preserved)",
    "// Galactose",
    "9 nodes, 18 links",
  }) do
    contains(result.stdout, expected)
  end
  same(vim.fn.readfile(ROOT .. "/examples/ecoli.arena"), example)
end)
