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

---Neovim 0.12 keeps a field that is `null` as `vim.NIL`, which counts as true. Earlier ones drop it.
---@param value any
local function drop_null_fields(value)
  for key, field in pairs(type(value) == "table" and value or {}) do
    if field == vim.NIL and type(key) == "string" then
      value[key] = nil
    else
      drop_null_fields(field)
    end
  end
end

---For a result that the plugin reads itself: its `null` fields are absent in every Neovim.
---@param client vim.lsp.Client
---@param method string
---@param params table
---@param handler fun(err?: lsp.ResponseError, result: any)
---@param buffer integer
function M.request(client, method, params, handler, buffer)
  M.call(client, "request", method, params, function(err, result)
    drop_null_fields(result)
    handler(err, result)
  end, buffer)
end

---@param line string
---@param column integer in the units of `encoding`
---@param encoding string
---@return integer
function M.byte_at(line, column, encoding)
  if vim.fn.has("nvim-0.11") == 1 then
    return vim.str_byteindex(line, encoding, column, false)
  end
  return encoding == "utf-8" and column or vim.str_byteindex(line, column, true)
end

---For a request that would have changed the text. The server announces a refusal for a changed
---text itself, since editors hide that error.
---@param err? lsp.ResponseError
function M.report_refusal(err)
  if err and err.code ~= vim.lsp.protocol.ErrorCodes.ContentModified then
    message.warn(err.message)
  end
end

---Asks about a place on behalf of a command, and tells the user when that fails. The answer is
---dropped if the buffer has gone meanwhile.
---@param method string
---@param on_result fun(result: any, client: vim.lsp.Client, uri: string, position: lsp.Position)
---@param params? table with the cursor's place, unless they name another
function M.ask(method, on_result, params)
  local buffer = vim.api.nvim_get_current_buf()
  if vim.bo[buffer].filetype ~= "arena" then
    return message.warn("this command works in an .arena file")
  end
  local client = M.clients(buffer)[1]
  if not client then
    return message.warn("no server is attached to this buffer; see :checkhealth arena")
  end
  params = vim.tbl_extend("keep", params or {}, vim.lsp.util.make_position_params(0, client.offset_encoding))
  M.request(client, method, params, function(err, result)
    if not vim.api.nvim_buf_is_loaded(buffer) then
      return
    elseif err then
      message.warn(err.message)
    else
      on_result(result, client, params.textDocument.uri, params.position)
    end
  end, buffer)
end

return M
