---Requests to a running server, in a way that every supported Neovim understands.
local message = require("arena.message")

local M = {}

---@param buffer? integer only those attached to this buffer
---@return vim.lsp.Client[]
function M.clients(buffer)
  return vim.lsp.get_clients({ name = "arena", bufnr = buffer })
end

---Calls one of the client's functions, which became methods in Neovim 0.11.
---@param client vim.lsp.Client
---@param name "request"|"cancel_request"|"notify"|"stop"|"is_stopped"
---@param ... any
---@return any ...
function M.call(client, name, ...)
  if vim.fn.has("nvim-0.11") == 1 then
    return client[name](client, ...)
  end
  return client[name](...)
end

---Asks about the cursor's place on behalf of a command, and tells the user when that fails.
---@param method string
---@param on_result fun(result: any, client: vim.lsp.Client, uri: string)
function M.ask(method, on_result)
  local buffer = vim.api.nvim_get_current_buf()
  if vim.bo[buffer].filetype ~= "arena" then
    return message.warn("this command works in an .arena file")
  end
  local client = M.clients(buffer)[1]
  if not client then
    return message.warn("no server is attached to this buffer; see :checkhealth arena")
  end
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  M.call(client, "request", method, params, function(err, result)
    if err then
      message.warn(err.message)
    else
      on_result(result, client, params.textDocument.uri)
    end
  end, buffer)
end

return M
