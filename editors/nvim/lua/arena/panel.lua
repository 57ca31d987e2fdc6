---A read-only buffer in a split, for the server's longer explanations.
local M = {}

local notice = vim.api.nvim_create_namespace("arena.panel.notice")

---@param kind "witness"|"run"|"attractors"
---@return integer buffer the one buffer that everything of this kind is shown in
function M.buffer(kind)
  local buffer = vim.fn.bufadd("arena://" .. kind)
  vim.bo[buffer].buftype = "nofile"
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].swapfile = false
  -- The text holds the user's names, which must not be taken for options.
  vim.bo[buffer].modeline = false
  vim.fn.bufload(buffer)
  vim.bo[buffer].filetype = "arena" .. kind
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer, desc = "Close the " .. kind })
  return buffer
end

---@param buffer integer
---@param lines string[]
function M.fill(buffer, lines)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
end

---@param buffer integer
---@param text? string to stand beside the title
function M.annotate(buffer, text)
  vim.api.nvim_buf_clear_namespace(buffer, notice, 0, -1)
  if text then
    vim.api.nvim_buf_set_extmark(buffer, notice, 0, 0, { virt_text = { { text, "WarningMsg" } } })
  end
end

---Enters the buffer's window, which is opened if there is none.
---@param buffer integer
---@param placement table the command's modifiers, such as `:vertical`
---@param options string for `:setlocal` in a new window
function M.enter(buffer, placement, options)
  if vim.fn.win_gotoid(vim.fn.bufwinid(buffer)) == 0 then
    local split = (placement.split or "") ~= "" and placement.split or "belowright"
    vim.cmd.sbuffer({ buffer, mods = vim.tbl_extend("force", placement, { split = split }) })
    vim.cmd("setlocal nonumber norelativenumber nospell nolist " .. options)
  end
  local shares_height = vim.fn.winnr("k") ~= vim.fn.winnr() or vim.fn.winnr("j") ~= vim.fn.winnr()
  if shares_height and not placement.vertical then
    local needed = vim.api.nvim_win_text_height(0, {}).all
    vim.api.nvim_win_set_height(0, math.min(needed, math.floor(vim.o.lines / 2)))
  end
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
end

return M
