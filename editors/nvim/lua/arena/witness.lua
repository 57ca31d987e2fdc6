---`:ArenaWitness`: the run that shows how a merge changes behavior, in a split.
local lsp = require("arena.lsp")
local message = require("arena.message")
local panel = require("arena.panel")

local M = {}

---@param placement table the command's modifiers, such as `:vertical`
function M.show(placement)
  lsp.ask("arena/witness", function(witness)
    if not witness then
      return message.info("no merge at the cursor is known to change behavior")
    end
    local buffer = panel.buffer("witness")
    panel.fill(buffer, vim.list_extend({ witness.title, "" }, witness.lines))
    panel.enter(buffer, placement, "wrap linebreak signcolumn=no")
  end)
end

return M
