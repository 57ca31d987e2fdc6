---`:ArenaAttractors`: where a closed arena ends up, as tables in a split.
local lsp = require("arena.lsp")
local message = require("arena.message")
local panel = require("arena.panel")

local M = {}

---@param placement table the command's modifiers, such as `:vertical`
function M.show(placement)
  lsp.ask("arena/attractors", function(found)
    if not found then
      return message.info("this file has no arena that declares its `inputs`")
    elseif found.error then
      return message.warn(("line %d: %s"):format(found.error.range.start.line + 1, found.error.message))
    end
    local lines = { found.title }
    if found.note then
      table.insert(lines, (found.note:gsub("`arena%.maxStates`", "`max_states` in vim.g.arena")))
    end
    table.insert(lines, "")
    local buffer = panel.buffer("attractors")
    panel.fill(buffer, vim.list_extend(lines, found.lines))
    panel.enter(buffer, placement, "nowrap signcolumn=no")
  end)
end

return M
