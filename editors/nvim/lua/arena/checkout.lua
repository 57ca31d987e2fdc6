---The copy of the Arena repository that the plugin is a part of.
local M = {}

---@param relative string a path from the repository's root
---@return string
function M.path(relative)
  -- A package is often a symbolic link to editors/nvim, and the rest lies beside its target.
  local source = assert(debug.getinfo(1, "S")).source:sub(2)
  local root = vim.fn.fnamemodify(vim.uv.fs_realpath(source) or source, ":p:h:h:h:h:h")
  return vim.fs.joinpath(root, relative)
end

return M
