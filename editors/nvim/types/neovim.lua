---@meta
-- For the type checker. Neovim's own annotations differ between the supported versions, so its
-- types are left open, and the plugin's are checked.

---@alias lsp.Handler any
---@alias lsp.Range any
---@alias vim.Diagnostic any
---@alias vim.lsp.Client any
