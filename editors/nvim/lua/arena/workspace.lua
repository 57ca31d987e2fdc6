---The folders in which the server also reads the models that are not open.
local lsp = require("arena.lsp")

local M = {}

---@param folder string
---@param path string
---@return boolean
local function holds(folder, path)
  return vim.startswith(vim.fs.normalize(path) .. "/", vim.fs.normalize(folder) .. "/")
end

---The server searches all of a folder, so one that holds the home folder never counts.
---@param file string
---@return string? folder the file's repository, else the current folder, else its own
function M.folder_for(file)
  local home = vim.uv.os_homedir() or "/"
  local candidates = { vim.fn.getcwd(), vim.fs.dirname(file) }
  table.insert(candidates, 1, vim.fs.root(file, ".git") or candidates[1])
  for _, folder in ipairs(candidates) do
    if holds(folder, file) and not holds(folder, home) and folder ~= vim.fs.dirname(folder) then
      return folder
    end
  end
end

---@param client vim.lsp.Client
---@param file string
function M.include(client, file)
  local folder = M.folder_for(file)
  local known = client.workspace_folders or {}
  if not folder or vim.iter(known):any(function(other)
    return holds(other.name, folder)
  end) then
    return
  end
  local added = { { name = folder, uri = vim.uri_from_fname(folder) } }
  client.workspace_folders = vim.list_extend(known, added)
  lsp.call(client, "notify", "workspace/didChangeWorkspaceFolders", { event = { added = added, removed = {} } })
end

return M
