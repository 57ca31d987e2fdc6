---Keeps inlay hints true when they change while the text does not, as when a verdict comes in.
local lsp = require("arena.lsp")

local M = {}

local METHOD = "textDocument/inlayHint"
local REFRESH = "workspace/inlayHint/refresh"
local REDRAWS_ON_REFRESH = vim.fn.has("nvim-0.11") == 1

---Neovim draws a line's hints once after a refresh. If that is before the new ones have come, the
---old ones stay. So this fetches the new ones first.
---@param client vim.lsp.Client
---@param buffer integer
---@param redraw fun()
local function fetch(client, buffer, redraw)
  local params = {
    textDocument = vim.lsp.util.make_text_document_params(buffer),
    range = {
      start = { line = 0, character = 0 },
      ["end"] = { line = vim.api.nvim_buf_line_count(buffer), character = 0 },
    },
  }
  lsp.call(client, "request", METHOD, params, function(err, hints, context)
    if not err and vim.lsp.buf_is_attached(buffer, client.id) then
      vim.lsp.handlers[METHOD](nil, hints, context)
      redraw()
    end
  end, buffer)
end

---@type table<string, lsp.Handler>
M.handlers = {
  [REFRESH] = function(_, params, context)
    local client = assert(vim.lsp.get_client_by_id(context.client_id))
    for buffer in pairs(client.attached_buffers) do
      local filter = { bufnr = buffer }
      if REDRAWS_ON_REFRESH and vim.lsp.inlay_hint.is_enabled(filter) and vim.fn.win_findbuf(buffer)[1] then
        fetch(client, buffer, function()
          vim.lsp.handlers[REFRESH](nil, params, context)
        end)
      elseif vim.lsp.inlay_hint.is_enabled(filter) then
        -- Neovim passes over a hidden buffer, and 0.10 draws hints only once for each text.
        vim.lsp.inlay_hint.enable(false, filter)
        vim.lsp.inlay_hint.enable(true, filter)
      end
    end
    return vim.NIL
  end,
}

return M
