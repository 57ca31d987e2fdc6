---`:ArenaWitness`: the run that shows how a merge changes behavior, in a split.
local panel = require("arena.panel")
local result = require("arena.result")

local M = {}

---@type arena.ResultKind
local WITNESS = {
  name = "witness",
  none = "no merge at the cursor is known to change behavior",
  options = "wrap linebreak signcolumn=no",
  draw = function(shown, witness)
    panel.fill(shown.buffer, vim.list_extend({ witness.title, "" }, witness.lines))
  end,
}

---@param placement table the command's modifiers, such as `:vertical`
function M.show(placement)
  result.show(WITNESS, placement)
end

return M
