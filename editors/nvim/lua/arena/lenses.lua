---Keeps code lenses in step with the text, which Neovim does by itself only from 0.12 on.
local commands = require("arena.commands")
local config = require("arena.config")
local lsp = require("arena.lsp")
local message = require("arena.message")

local M = {}

local BUILT_IN = vim.lsp.codelens.enable ~= nil
local METHOD = "textDocument/codeLens"
local QUIET_MS = 150

local group = vim.api.nvim_create_augroup("arena.lenses", {})

---@type table<integer, integer?> the id of each buffer's latest refresh
local latest = {}

---Leaves other requests for lenses alone, since a command may be waiting for one.
---@param client vim.lsp.Client
---@param buffer integer
local function cancel_pending(client, buffer)
  local request = client.requests[latest[buffer]]
  if request and request.method == METHOD and request.type == "pending" then
    lsp.call(client, "cancel_request", latest[buffer])
  end
end

---`vim.lsp.codelens.refresh` ignores a call while an earlier one is under way, and so can leave
---the lenses of an older text. This always asks, and drops an answer that is out of date.
---@param client vim.lsp.Client
---@param buffer integer
local function refresh(client, buffer)
  cancel_pending(client, buffer)
  local tick = vim.api.nvim_buf_get_changedtick(buffer)
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  local _, id = lsp.call(client, "request", METHOD, params, function(err, result, context)
    if err or not vim.lsp.buf_is_attached(buffer, client.id) then
      return
    end
    if tick == vim.api.nvim_buf_get_changedtick(buffer) then
      vim.lsp.codelens.on_codelens(nil, result, context)
    else
      M.refresh_soon(buffer)
    end
  end, buffer)
  latest[buffer] = id
end

---@type table<integer, true?> buffers with a refresh to come
local scheduled = {}

---@param buffer integer
function M.refresh_soon(buffer)
  if scheduled[buffer] then
    return
  end
  scheduled[buffer] = true
  vim.defer_fn(function()
    scheduled[buffer] = nil
    for _, client in ipairs(lsp.clients(buffer)) do
      refresh(client, buffer)
    end
  end, QUIET_MS)
end

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  if BUILT_IN then
    return vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  refresh(client, buffer)
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd({ "TextChanged", "InsertLeave", "BufEnter" }, {
    group = group,
    buffer = buffer,
    callback = function()
      M.refresh_soon(buffer)
    end,
  })
end

---Asks anew, since the lenses on show may be those of an older text, which the server refuses.
function M.run()
  local buffer, line = vim.api.nvim_get_current_buf(), vim.fn.line(".") - 1
  lsp.ask(METHOD, function(lenses, client)
    ---@type lsp.Command[]
    local offered = {}
    for _, lens in ipairs(lenses or {}) do
      if lens.range.start.line == line then
        table.insert(offered, lens.command)
      end
    end
    ---@param command? lsp.Command
    local function run(command)
      if command and vim.lsp.buf_is_attached(buffer, client.id) then
        commands[command.command](command, { client_id = client.id, bufnr = buffer })
      end
    end
    if #offered == 0 then
      message.info("this line has no code lens")
    elseif #offered == 1 then
      run(offered[1])
    else
      vim.ui.select(offered, {
        prompt = "Code lenses:",
        format_item = function(command)
          return command.title
        end,
      }, run)
    end
  end)
end

---@type table<string, lsp.Handler>
M.handlers = {}

if not BUILT_IN then
  M.handlers["workspace/codeLens/refresh"] = function(_, _, context)
    if config.read().code_lenses then
      for _, buffer in ipairs(vim.lsp.get_buffers_by_client_id(context.client_id)) do
        M.refresh_soon(buffer)
      end
    end
    return vim.NIL
  end
end

return M
