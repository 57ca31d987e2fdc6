---`:ArenaWitness`: the run that shows how a merge changes behavior, in a split.
local lsp = require("arena.lsp")
local message = require("arena.message")

local M = {}

local NAME = "arena://witness"

---@return integer buffer the one buffer that every witness is shown in
local function witness_buffer()
  local buffer = vim.fn.bufadd(NAME)
  vim.bo[buffer].buftype = "nofile"
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].swapfile = false
  -- The text holds the user's names, which must not be taken for options.
  vim.bo[buffer].modeline = false
  vim.fn.bufload(buffer)
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer, desc = "Close the witness" })
  return buffer
end

---@param buffer integer
---@param lines string[]
local function fill(buffer, lines)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].filetype = "arenawitness"
end

---@param placement table the command's modifiers, such as `:vertical`
function M.show(placement)
  lsp.ask("arena/witness", function(witness)
    if not witness then
      return message.info("no merge at the cursor is known to change behavior")
    end
    local buffer = witness_buffer()
    local lines = vim.list_extend({ witness.title, "" }, witness.lines)
    fill(buffer, lines)
    if vim.fn.win_gotoid(vim.fn.bufwinid(buffer)) == 0 then
      placement.split = placement.split ~= "" and placement.split or "belowright"
      vim.cmd.sbuffer({ buffer, mods = placement })
      vim.cmd("setlocal nonumber norelativenumber nospell nolist wrap linebreak signcolumn=no")
    end
    if not placement.vertical and placement.tab < 0 then
      local needed = vim.api.nvim_win_text_height(0, {}).all
      vim.api.nvim_win_set_height(0, math.min(needed, math.floor(vim.o.lines / 2)))
    end
    vim.api.nvim_win_set_cursor(0, { 1, 0 })
  end)
end

return M
