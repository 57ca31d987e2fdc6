if vim.b.did_ftplugin or vim.fn.has("nvim-0.10") == 0 then
  return
end
vim.b.did_ftplugin = true

vim.bo.commentstring = "// %s"
vim.bo.comments = ":///,://"
vim.opt_local.formatoptions:remove("t")
vim.opt_local.formatoptions:append("cjqr")
-- `CRP*` and `x'` are one word each.
vim.opt_local.iskeyword:append({ "*", "'" })
-- The layout that `arena fmt` writes.
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = -1

vim.b.undo_ftplugin = "setlocal commentstring< comments< formatoptions< iskeyword<"
  .. " expandtab< shiftwidth< softtabstop<"
  .. [[ | call luaeval("require('arena.buffer').close(_A)", bufnr())]]

-- With no menu for a single match, the `Ctrl-Y` that accepts it also copies a character from the
-- line above. Before Neovim 0.11 the option is global.
if vim.fn.has("nvim-0.11") == 1 then
  vim.cmd("setlocal completeopt+=menuone")
  vim.b.undo_ftplugin = "setlocal completeopt< | " .. vim.b.undo_ftplugin
end

require("arena.buffer").open(vim.api.nvim_get_current_buf())
