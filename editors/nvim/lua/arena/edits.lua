---Applies the server's edits whole or not at all, and says why not. Neovim checks the version
---of just one file, and only once that has been edited.
local lsp = require("arena.lsp")
local message = require("arena.message")

local M = {}

---@param edit lsp.WorkspaceEdit
---@return string? file one that is no longer the text that the edit is for
local function changed_file(edit)
  for _, change in ipairs(edit.documentChanges or {}) do
    local document = change.textDocument
    local buffer = document and vim.uri_to_bufnr(document.uri)
    if document and vim.api.nvim_buf_is_loaded(buffer) then
      local version = document.version ~= vim.NIL and document.version
      if version and version ~= vim.lsp.util.buf_versions[buffer] or not version and vim.bo[buffer].modified then
        return vim.fs.basename(vim.api.nvim_buf_get_name(buffer))
      end
    end
  end
end

---@param edit lsp.WorkspaceEdit
---@return boolean
local function is_current(edit)
  local file = changed_file(edit)
  if file then
    message.warn(file .. " has changed in the meantime. Please try again.")
  end
  return not file
end

---@type table<string, lsp.Handler>
M.handlers = {
  ["textDocument/rename"] = function(err, edit, context)
    if err then
      lsp.report_refusal(err)
    elseif not edit or is_current(edit) then
      vim.lsp.handlers["textDocument/rename"](nil, edit, context)
    end
  end,
  ["workspace/applyEdit"] = function(_, params, context)
    return is_current(params.edit) and vim.lsp.handlers["workspace/applyEdit"](nil, params, context)
      or { applied = false }
  end,
}

return M
