---The user's settings, all optional, in `vim.g.arena`.
local M = {}

---@class arena.Config
---@field server? string path of the `arena` binary
---@field max_states? integer how many states a verdict may explore
---@field code_lenses boolean
---@field inlay_hints boolean
---@field treesitter boolean

---@type table<string, type>
local TYPES = {
  server = "string",
  max_states = "number",
  code_lenses = "boolean",
  inlay_hints = "boolean",
  treesitter = "boolean",
}

---@param key string
---@param value any
---@return string? problem
local function check(key, value)
  if not TYPES[key] then
    return "is not a setting; see :help arena-settings"
  elseif type(value) ~= TYPES[key] then
    return ("must be a %s, not a %s"):format(TYPES[key], type(value))
  elseif key == "max_states" and (value < 1 or value % 1 ~= 0) then
    return "must be a positive whole number"
  end
end

---A setting that is wrong keeps its default.
---@return arena.Config config
---@return string[] problems
function M.read()
  local config = { code_lenses = true, inlay_hints = true, treesitter = true }
  local given = vim.g.arena or {}
  if type(given) ~= "table" then
    return config, { "vim.g.arena must be a table" }
  end
  local problems = {}
  for key, value in vim.spairs(given) do
    local problem = check(key, value)
    if problem then
      table.insert(problems, ("vim.g.arena.%s %s"):format(key, problem))
    else
      config[key] = value
    end
  end
  return config, problems
end

return M
