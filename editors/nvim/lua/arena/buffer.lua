---What happens when a buffer gets and loses the file type.
local config = require("arena.config")
local message = require("arena.message")
local server = require("arena.server")
local treesitter = require("arena.treesitter")

local M = {}

-- An unnamed buffer gets its name, and with it a server, when it is first written. That also
-- deletes its own autocommands, so this one is global.
vim.api.nvim_create_autocmd("BufWritePost", {
  group = vim.api.nvim_create_augroup("arena.buffer", {}),
  callback = function(event)
    if vim.bo[event.buf].filetype == "arena" then
      server.attach(event.buf)
    end
  end,
})

---@param buffer integer
function M.open(buffer)
  local _, problems = config.read()
  for _, problem in ipairs(problems) do
    message.warn_once(problem)
  end
  treesitter.start(buffer)
  server.attach(buffer)
end

---@param buffer integer
function M.close(buffer)
  treesitter.stop(buffer)
  server.detach(buffer)
end

---@return integer[] buffers those that are loaded and have the file type
function M.all()
  return vim.tbl_filter(function(buffer)
    return vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "arena"
  end, vim.api.nvim_list_bufs())
end

return M
