if vim.b.did_indent then
  return
end
vim.b.did_indent = true

vim.bo.indentexpr = "v:lua.require'arena.indent'.width(v:lnum)"
vim.bo.indentkeys = require("arena.indent").keys()

vim.b.undo_indent = "setlocal indentexpr< indentkeys<"
