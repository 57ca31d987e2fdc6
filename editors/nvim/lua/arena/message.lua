---What the plugin tells the user.
local M = {}

---@param text string
function M.info(text)
  vim.notify("arena: " .. text, vim.log.levels.INFO)
end

---@param text string
function M.warn(text)
  vim.notify("arena: " .. text, vim.log.levels.WARN)
end

---For a problem that each new buffer would report again.
---@param text string
function M.warn_once(text)
  vim.notify_once("arena: " .. text, vim.log.levels.WARN)
end

return M
