if vim.g.loaded_arena then
  return
end
vim.g.loaded_arena = true

if vim.fn.has("nvim-0.10") == 0 then
  vim.notify("arena: this plugin needs Neovim 0.10 or later", vim.log.levels.ERROR)
  return
end

vim.filetype.add({ extension = { arena = "arena" } })

for group, like in pairs({
  -- The server calls a symbol an event, which Neovim would color like a type.
  ["@lsp.type.event.arena"] = "@string.special.symbol",
  ArenaRunState = "Comment",
  ArenaRunChanged = "DiffText",
  ArenaRunLoop = "DiagnosticWarn",
  ArenaRunFault = "DiagnosticError",
}) do
  vim.api.nvim_set_hl(0, group, { link = like, default = true })
end

---Defines a command whose module loads only when it is first used.
---@param name string
---@param module string
---@param action string
---@param description string
local function command(name, module, action, description)
  vim.api.nvim_create_user_command(name, function(arguments)
    require(module)[action](arguments.smods)
  end, { desc = description, bar = true })
end

command("ArenaClasses", "arena.classes", "list", "List the classes of each arena in the quickfix list")
command("ArenaWitness", "arena.witness", "show", "Show how the merge at the cursor changes behavior")
command("ArenaShowRun", "arena.run", "show", "Show the run that breaks the assertion at the cursor")
command("ArenaAttractors", "arena.attractors", "show", "Show where the closed arena at the cursor ends up")
command("ArenaRunLens", "arena.lenses", "run", "Run the code lens on this line")
command("ArenaRestart", "arena.server", "restart", "Restart the Arena language server")
command("ArenaBuildParser", "arena.treesitter", "build", "Compile the tree-sitter parser for Arena")

vim.api.nvim_create_user_command("ArenaImport", function(arguments)
  require("arena.import").run(arguments.smods, arguments.fargs)
end, { desc = "Turn an automaton or a gene network into a model", bar = true, nargs = "*", complete = "file" })
