---`:ArenaShowRun`: the run that breaks an assertion, in a split.
local message = require("arena.message")
local result = require("arena.result")
local view = require("arena.run_view")

local M = {}

---@param shown arena.Shown
---@param declarations table<integer, lsp.Location>
---@param encoding string
local function jump(shown, declarations, encoding)
  if not shown.is_current then
    return message.info("the model has changed since this run")
  end
  local location = view.declaration_at_cursor(declarations)
  if not location then
    return message.info("there is no state at the cursor")
  end
  local window = vim.fn.bufwinid(vim.uri_to_bufnr(location.uri))
  if vim.fn.win_gotoid(window) == 0 and vim.fn.win_gotoid(vim.fn.bufwinid(shown.model)) == 0 then
    vim.cmd("aboveleft new | setlocal bufhidden=wipe")
  end
  vim.lsp.util.show_document(location, encoding, { focus = true })
end

---@type arena.ResultKind
local RUN = {
  name = "run",
  none = "no assertion of this file is known to fail",
  options = "nowrap signcolumn=auto",
  draw = function(shown, run, client)
    local declarations = view.draw(shown.buffer, run, client.offset_encoding)
    for _, key in ipairs({ "<CR>", "<C-]>" }) do
      vim.keymap.set("n", key, function()
        jump(shown, declarations, client.offset_encoding)
      end, { buffer = shown.buffer, desc = "Go to the state's declaration" })
    end
  end,
}

---@param placement table the command's modifiers, such as `:vertical`
---@param params? lsp.TextDocumentPositionParams the cursor's place by default
function M.show(placement, params)
  result.show(RUN, placement, params)
end

return M
