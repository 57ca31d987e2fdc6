---`:ArenaShowRun`: the run that breaks an assertion, in a split that follows the model's edits.
local lsp = require("arena.lsp")
local message = require("arena.message")
local panel = require("arena.panel")
local view = require("arena.run_view")

local M = {}

local METHOD = "arena/run"
local CHANGES = { ["textDocument/didChange"] = true, ["textDocument/didClose"] = true }

local group = vim.api.nvim_create_augroup("arena.run", {})
local anchors = vim.api.nvim_create_namespace("arena.run.assertion")

---@class arena.ShownRun
---@field buffer integer the run's
---@field model integer the buffer that has the assertion
---@field client vim.lsp.Client
---@field declarations? table<integer, lsp.Location> nil while the run is out of date

-- Counts the runs that were asked for, since only the latest may be drawn.
local asked = 0

---@param shown arena.ShownRun
---@param run arena.Run
local function draw(shown, run)
  shown.declarations = view.draw(shown.buffer, run, shown.client.offset_encoding)
end

---Marks the assertion, so that it is found again after edits.
---@param shown arena.ShownRun
---@param start lsp.Position
local function anchor(shown, start)
  local line = vim.api.nvim_buf_get_lines(shown.model, start.line, start.line + 1, false)[1] or ""
  local column = lsp.byte_at(line, start.character, shown.client.offset_encoding)
  vim.api.nvim_buf_set_extmark(shown.model, anchors, start.line, column, { id = 1, strict = false })
end

---@param shown arena.ShownRun
local function refresh(shown)
  asked, shown.declarations = asked + 1, nil
  if not vim.lsp.buf_is_attached(shown.model, shown.client.id) then
    return view.annotate(shown.buffer, "(out of date)")
  end
  local number = asked
  local row, column = unpack(vim.api.nvim_buf_get_extmark_by_id(shown.model, anchors, 1, {}))
  local place = { row + 1, column }
  local range = vim.lsp.util.make_given_range_params(place, place, shown.model, shown.client.offset_encoding)
  local params = { textDocument = range.textDocument, position = range.range.start }
  lsp.request(shown.client, METHOD, params, function(err, run)
    if number ~= asked or not vim.api.nvim_buf_is_loaded(shown.buffer) then
      return
    elseif run then
      draw(shown, run)
    else
      view.annotate(shown.buffer, err and "(out of date)" or "(out of date: no assertion is known to fail now)")
    end
  end, shown.model)
end

---@param shown arena.ShownRun
local function jump(shown)
  if not shown.declarations then
    return message.info("the model has changed since this run")
  end
  local location = view.declaration_at_cursor(shown.declarations)
  if not location then
    return message.info("there is no state at the cursor")
  end
  local window = vim.fn.bufwinid(vim.uri_to_bufnr(location.uri))
  if vim.fn.win_gotoid(window) == 0 and vim.fn.win_gotoid(vim.fn.bufwinid(shown.model)) == 0 then
    vim.cmd("aboveleft new | setlocal bufhidden=wipe")
  end
  vim.lsp.util.show_document(location, shown.client.offset_encoding, { focus = true })
end

---@param run arena.Run?
---@param client vim.lsp.Client
---@param model integer
---@param placement table
local function open(run, client, model, placement)
  if not run then
    return message.info("no assertion of this file is known to fail")
  end
  ---@type arena.ShownRun
  local shown = { buffer = panel.buffer("run"), model = model, client = client }
  asked = asked + 1
  draw(shown, run)
  anchor(shown, run.range.start)
  for _, key in ipairs({ "<CR>", "<C-]>" }) do
    vim.keymap.set("n", key, function()
      jump(shown)
    end, { buffer = shown.buffer, desc = "Go to the state's declaration" })
  end
  vim.api.nvim_clear_autocmds({ group = group })
  -- An edit of any model counts, since it may be of one that is imported.
  vim.api.nvim_create_autocmd("LspNotify", {
    group = group,
    callback = function(event)
      if not vim.api.nvim_buf_is_loaded(shown.buffer) then
        return true
      elseif event.data.client_id == client.id and CHANGES[event.data.method] then
        refresh(shown)
      end
    end,
  })
  panel.enter(shown.buffer, placement, "nowrap signcolumn=auto")
end

---@param placement table the command's modifiers, such as `:vertical`
---@param params? lsp.TextDocumentPositionParams the cursor's place by default
function M.show(placement, params)
  lsp.ask(METHOD, function(run, client, uri)
    open(run, client, vim.uri_to_bufnr(uri), placement)
  end, params)
end

return M
