---A result of the server, in a split that follows the model's edits.
local lsp = require("arena.lsp")
local message = require("arena.message")
local panel = require("arena.panel")

local M = {}

---@class arena.ResultKind
---@field name "witness"|"run"|"attractors" of its request and of its buffer
---@field none string what to say when there is no result
---@field options string for `:setlocal`
---@field draw fun(shown: arena.Shown, result: any, client: vim.lsp.Client)

---@class arena.Shown
---@field kind arena.ResultKind
---@field buffer integer the result's
---@field model integer the buffer that it is about
---@field uri string the model's, to find it again after its buffer was deleted
---@field mark? integer follows `place` through edits, until the model's buffer is unloaded
---@field place [integer, integer] the row and the byte at which to ask, from 0
---@field asked integer counts the requests, since only the latest may be drawn
---@field is_current boolean

local CHANGES = { ["textDocument/didOpen"] = true, ["textDocument/didChange"] = true, ["textDocument/didClose"] = true }
local MODEL_CHANGED = "arena/modelChanged"

---@type table<string, arena.Shown?> by the name of the kind
local splits = {}

---@param shown arena.Shown
---@return integer
local function anchors(shown)
  return vim.api.nvim_create_namespace("arena.result." .. shown.kind.name)
end

---@param shown arena.Shown
local function anchor(shown)
  local row, column = unpack(shown.place)
  vim.api.nvim_buf_clear_namespace(shown.model, anchors(shown), 0, -1)
  shown.mark = vim.api.nvim_buf_set_extmark(shown.model, anchors(shown), row, column, { strict = false })
end

---Finds the model's buffer, and the place in it, as they are now.
---@param shown arena.Shown
---@return vim.lsp.Client? client nil while the model is not open
local function locate(shown)
  if not vim.api.nvim_buf_is_loaded(shown.model) then
    shown.mark = nil
    shown.model = vim.iter(require("arena.buffer").all()):find(function(buffer)
      return vim.uri_from_bufnr(buffer) == shown.uri
    end) or shown.model
  end
  local client = vim.api.nvim_buf_is_loaded(shown.model) and lsp.clients(shown.model)[1]
  if not client then
    return nil
  end
  local marked = shown.mark and vim.api.nvim_buf_get_extmark_by_id(shown.model, anchors(shown), shown.mark, {}) or {}
  local row, column = unpack(marked[1] and marked or shown.place)
  row = math.min(row, vim.api.nvim_buf_line_count(shown.model) - 1)
  local line = vim.api.nvim_buf_get_lines(shown.model, row, row + 1, true)[1]
  shown.place, shown.uri = { row, math.min(column, #line) }, vim.uri_from_bufnr(shown.model)
  anchor(shown)
  return client
end

---@param broken { message: string, range: lsp.Range }
---@return string
local function described(broken)
  return ("line %d: %s"):format(broken.range.start.line + 1, broken.message)
end

---@param shown arena.Shown
---@param result any
---@param client vim.lsp.Client
local function draw(shown, result, client)
  shown.is_current = true
  panel.annotate(shown.buffer, nil)
  shown.kind.draw(shown, result, client)
end

---@param shown arena.Shown
---@return boolean
local function is_on_show(shown)
  return splits[shown.kind.name] == shown and vim.api.nvim_buf_is_loaded(shown.buffer)
end

---@param shown arena.Shown
local function refresh(shown)
  if not is_on_show(shown) then
    return
  end
  shown.asked, shown.is_current = shown.asked + 1, false
  local client, number = locate(shown), shown.asked
  if not client then
    return panel.annotate(shown.buffer, "(out of date: the model is not open)")
  end
  local place = { shown.place[1] + 1, shown.place[2] }
  local range = vim.lsp.util.make_given_range_params(place, place, shown.model, client.offset_encoding)
  local params = { textDocument = range.textDocument, position = range.range.start, errors = true }
  lsp.request(client, "arena/" .. shown.kind.name, params, function(err, result)
    if number ~= shown.asked or not is_on_show(shown) then
      return
    elseif result and not result.error then
      draw(shown, result, client)
    else
      local reason = result and described(result.error) or shown.kind.none
      panel.annotate(shown.buffer, err and "(out of date)" or ("(out of date: %s)"):format(reason))
    end
  end, shown.model)
end

---Later, since Neovim tells of a closed buffer while that still counts as attached.
local refresh_all = vim.schedule_wrap(function()
  for _, shown in pairs(splits) do
    refresh(shown)
  end
end)

-- An edit of any model counts, since it may be of one that is imported.
vim.api.nvim_create_autocmd("LspNotify", {
  group = vim.api.nvim_create_augroup("arena.result", {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "arena" and CHANGES[event.data.method] then
      refresh_all()
    end
  end,
})

M.notifications = { MODEL_CHANGED }
---@type table<string, lsp.Handler>
M.handlers = { [MODEL_CHANGED] = refresh_all }

---@param kind arena.ResultKind
---@param placement table the command's modifiers, such as `:vertical`
---@param params? lsp.TextDocumentPositionParams the cursor's place by default
function M.show(kind, placement, params)
  lsp.ask("arena/" .. kind.name, function(result, client, uri, asked_at)
    if not result then
      return message.info(kind.none)
    elseif result.error then
      return message.warn(described(result.error))
    end
    local model, start = vim.uri_to_bufnr(uri), result.range and result.range.start or asked_at
    local line = vim.api.nvim_buf_get_lines(model, start.line, start.line + 1, false)[1] or ""
    local place = { start.line, lsp.byte_at(line, start.character, client.offset_encoding) }
    local buffer = panel.buffer(kind.name)
    ---@type arena.Shown
    local shown =
      { kind = kind, buffer = buffer, model = model, uri = uri, place = place, asked = 0, is_current = true }
    splits[kind.name] = shown
    locate(shown)
    draw(shown, result, client)
    panel.enter(buffer, placement, kind.options)
  end, vim.tbl_extend("force", params or {}, { errors = true }))
end

return M
