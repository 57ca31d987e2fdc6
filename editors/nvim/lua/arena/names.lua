---Names of a model, as the plugin shows them.
local M = {}

---Quotes a name that could be taken for several, and shows control characters as `^[`.
---@param name string
---@return string
function M.spelled(name)
  if name:find("^[%w_\128-\255]+[*']*$") then
    return name
  end
  -- Vimscript's strings hold NUL as a line feed.
  return '"' .. vim.fn.strtrans((name:gsub('["\\]', "\\%0"):gsub("%z", "\n"))) .. '"'
end

return M
