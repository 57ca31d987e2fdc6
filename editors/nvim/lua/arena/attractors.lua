---`:ArenaAttractors`: where a closed arena ends up, as tables in a split.
local names = require("arena.names")
local panel = require("arena.panel")
local result = require("arena.result")

local M = {}

---@class arena.Attractors
---@field title string
---@field complete boolean
---@field note? string
---@field lines string[]
---@field symbols? string[]
---@field allSymbols? string[]

---@param found arena.Attractors
---@return string[] symbols those that the tables do not mention
local function always_off(found)
  local is_emitted = {}
  for _, symbol in ipairs(found.symbols or {}) do
    is_emitted[symbol] = true
  end
  return vim.tbl_filter(function(symbol)
    return not is_emitted[symbol]
  end, found.allSymbols or {})
end

---@param shown arena.Shown
---@param found arena.Attractors
local function draw(shown, found)
  local lines = { found.title }
  if found.note then
    table.insert(lines, (found.note:gsub("`arena%.maxStates`", "`max_states` in vim.g.arena")))
  end
  table.insert(lines, "")
  vim.list_extend(lines, found.lines)
  local off = always_off(found)
  -- Of a list that is cut, `symbols` may cover less than the tables do.
  if #off > 0 and found.complete then
    vim.list_extend(lines, { "", "No state above emits  " .. table.concat(vim.tbl_map(names.spelled, off), ", ") })
  end
  panel.fill(shown.buffer, lines)
end

---@type arena.ResultKind
local ATTRACTORS = {
  name = "attractors",
  none = "this file has no arena that declares its `inputs`",
  options = "nowrap signcolumn=no",
  draw = draw,
}

---@param placement table the command's modifiers, such as `:vertical`
function M.show(placement)
  result.show(ATTRACTORS, placement)
end

return M
