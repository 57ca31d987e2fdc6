---Makes `Ctrl-X Ctrl-O` insert what the server offers. Left alone, Neovim cuts an item at its first
---space, keeps the rest of the word that it replaces, and adds an import only after `Ctrl-Y`.
local lsp = require("arena.lsp")

local M = {}

-- Neovim 0.10 lacks it, and so expands no snippet.
local BUILT_IN = vim.fn.has("nvim-0.11") == 1

local group = vim.api.nvim_create_augroup("arena.completion", {})

---@param item lsp.CompletionItem
---@return boolean
local function is_snippet(item)
  return item.insertTextFormat == vim.lsp.protocol.InsertTextFormat.Snippet
end

---@param snippet string
---@return string text with each placeholder's default
local function without_placeholders(snippet)
  local opened = snippet:gsub("(\\?)%${%d+:", { [""] = "" })
  return (
    opened:gsub("(\\?)(.)", function(escape, character)
      return escape .. character == "}" and "" or character
    end)
  )
end

---@param item lsp.CompletionItem
---@return string? text what stands for the item unless `Ctrl-Y` expands it; nil leaves that to Neovim
local function plain_text(item)
  if not item.textEdit then
    return nil
  elseif not is_snippet(item) then
    return item.textEdit.newText
  elseif item.kind == vim.lsp.protocol.CompletionItemKind.Class then
    return without_placeholders(item.textEdit.newText)
  end
end

---@param client vim.lsp.Client
---@param buffer integer
---@param asked { line: string, column: integer } where the cursor was when the items were asked for
local function finish(client, buffer, asked)
  local chosen = vim.v.completed_item
  local offer = vim.tbl_get(chosen, "user_data", "nvim", "lsp")
  if not offer or (offer.client_id or client.id) ~= client.id or not offer.completion_item.textEdit then
    return
  end
  local item = offer.completion_item --[[@as lsp.CompletionItem]]
  local accepted = BUILT_IN and vim.v.event.reason == "accept"
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local line = vim.api.nvim_get_current_line()
  local start = column - #chosen.word
  if line:sub(start + 1, column) ~= chosen.word then
    return
  end
  local word_end = lsp.byte_at(asked.line, item.textEdit.range["end"].character, client.offset_encoding)
  local rest = math.max(word_end - asked.column, 0)
  local text = plain_text(item) or chosen.word
  if text ~= chosen.word or rest > 0 then
    vim.api.nvim_buf_set_text(buffer, row - 1, start, row - 1, math.min(column + rest, #line), { text })
    vim.api.nvim_win_set_cursor(0, { row, start + #text })
  end
  if item.additionalTextEdits and not accepted then
    vim.lsp.util.apply_text_edits(item.additionalTextEdits, buffer, client.offset_encoding)
  end
end

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  local asked = { line = "", column = 0 }
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  ---@param event string
  ---@param callback fun(data: any)
  local function on(event, callback)
    vim.api.nvim_create_autocmd(event, {
      group = group,
      buffer = buffer,
      callback = function(arguments)
        callback(arguments.data)
      end,
    })
  end
  on("LspRequest", function(data)
    if data.request.method == "textDocument/completion" and data.request.type == "pending" then
      asked = { line = vim.api.nvim_get_current_line(), column = vim.fn.col(".") - 1 }
    end
  end)
  on("CompleteDone", function()
    finish(client, buffer, asked)
  end)
  if BUILT_IN then
    vim.lsp.completion.enable(true, client.id, buffer, {
      convert = function(item)
        return { word = plain_text(item) }
      end,
    })
    on("LspDetach", function(data)
      vim.lsp.completion.enable(data.client_id ~= client.id, client.id, buffer)
    end)
  end
end

return M
