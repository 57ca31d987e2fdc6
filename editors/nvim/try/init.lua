-- The whole configuration of the Neovim that `make try` opens.
local here = vim.fs.dirname(assert(debug.getinfo(1, "S")).source:sub(2))
vim.opt.runtimepath:prepend(vim.fs.dirname(here))

-- The default scheme leaves most names white, and hints and lenses hard to read.
vim.cmd.colorscheme("habamax")
for group, like in pairs({
  LspInlayHint = "Comment",
  LspCodeLens = "DiagnosticInfo",
  FloatBorder = "NormalFloat",
  ["@markup.raw"] = "Identifier",
}) do
  vim.api.nvim_set_hl(0, group, { link = like })
end

vim.o.hlsearch = false
vim.o.number = true
vim.o.signcolumn = "yes"
vim.o.completeopt = "menuone,noselect"
vim.o.linebreak = true
vim.o.breakindent = true
vim.diagnostic.config({
  -- The lines of a class are full with hints already, and hover says more than their diagnostic.
  virtual_text = { severity = { min = vim.diagnostic.severity.WARN } },
  update_in_insert = true,
  severity_sort = true,
})

-- Newer versions have these keys by default.
vim.keymap.set("n", "gra", vim.lsp.buf.code_action)
vim.keymap.set("n", "grn", vim.lsp.buf.rename)
vim.keymap.set("n", "K", function()
  vim.lsp.buf.hover({ border = "rounded" })
end)

local function show_guide()
  local lines = vim.fn.readfile(vim.fs.joinpath(here, "guide.txt"))
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
  local window = vim.api.nvim_open_win(buffer, false, { split = "above", height = #lines, style = "minimal" })
  vim.wo[window].winfixheight = true
  vim.wo[window].statusline = " Things to try. Ctrl-W o hides them."
  vim.fn.matchadd("Title", "`[^`]*`", 10, -1, { window = window })
  vim.fn.matchadd("Conceal", "`", 11, -1, { window = window, conceal = "" })
  vim.wo[window].conceallevel = 2
  vim.wo[window].concealcursor = "n"

  -- `:q` in the model should leave Neovim, not leave the user alone with the guide.
  vim.api.nvim_create_autocmd("QuitPre", {
    callback = function()
      local guide_and_model = { "col", { { "leaf", window }, { "leaf", vim.api.nvim_get_current_win() } } }
      if vim.deep_equal(vim.fn.winlayout(), guide_and_model) then
        vim.api.nvim_win_close(window, true)
      end
    end,
  })
end

vim.api.nvim_create_autocmd("UIEnter", {
  once = true,
  callback = function()
    show_guide()
    vim.fn.search("^arena ")
    vim.cmd("normal! zt")
    vim.fn.search("AraF")
  end,
})
