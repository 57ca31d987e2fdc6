---Finds, starts and restarts the language server.
local checkout = require("arena.checkout")
local commands = require("arena.commands")
local completion = require("arena.completion")
local config = require("arena.config")
local edits = require("arena.edits")
local hints = require("arena.hints")
local lenses = require("arena.lenses")
local lsp = require("arena.lsp")
local message = require("arena.message")
local result = require("arena.result")
local workspace = require("arena.workspace")

local M = {}

---@return string? path
---@return string? problem why there is none, and what to do
function M.find()
  local configured = config.read().server
  local candidates = configured and { vim.fs.normalize(configured) }
    or { "arena", checkout.path("target/release/arena") }
  for _, candidate in ipairs(candidates) do
    if vim.fn.executable(candidate) == 1 then
      return vim.fn.exepath(candidate)
    end
  end
  if configured then
    return nil, ("vim.g.arena.server is %q, which is not an executable file"):format(configured)
  end
  return nil, "`arena` is not on PATH; see :help arena-install"
end

---@param client vim.lsp.Client
---@param buffer integer
local function on_attach(client, buffer)
  workspace.include(client, vim.api.nvim_buf_get_name(buffer))
  completion.attach(client, buffer)
  local settings = config.read()
  if settings.inlay_hints then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  if settings.code_lenses then
    lenses.attach(client, buffer)
  end
end

---@param code integer
---@param signal integer
local function on_exit(code, signal)
  local SIGTERM = 15
  if code ~= 0 or (signal ~= 0 and signal ~= SIGTERM) then
    message.warn("the server stopped; :ArenaRestart starts it again")
  end
end

---Neovim 0.10 counts a client as running until its process has gone.
---@type table<integer, true?>
local is_replaced = {}

---Does nothing for a buffer that is not a file, such as a picker's preview or an old version
---at `fugitive://…`, whose imports lead nowhere.
---@param buffer integer
function M.attach(buffer)
  local file = vim.api.nvim_buf_get_name(buffer)
  if file == "" or file:find("^%a[%w+.-]*://") or vim.bo[buffer].buftype ~= "" or lsp.clients(buffer)[1] then
    return
  end
  local path, problem = M.find()
  if not path then
    return message.warn_once(assert(problem))
  end
  local max_states = config.read().max_states
  local settings = max_states and { maxStates = max_states } or vim.empty_dict()
  vim.lsp.start({
    name = "arena",
    cmd = { path, "lsp" },
    root_dir = workspace.folder_for(file),
    init_options = settings,
    settings = { arena = settings },
    capabilities = vim.tbl_deep_extend("force", vim.lsp.protocol.make_client_capabilities(), {
      workspace = { codeLens = { refreshSupport = true } },
      experimental = { arenaCommands = { "arena.showRun" }, arenaNotifications = result.notifications },
    }),
    handlers = vim.tbl_extend("error", edits.handlers, hints.handlers, lenses.handlers, result.handlers),
    commands = commands,
    on_attach = on_attach,
    on_exit = vim.schedule_wrap(on_exit),
  }, {
    bufnr = buffer,
    -- One server sees all buffers, or a rename would miss an importer in another folder.
    reuse_client = function(client)
      return client.name == "arena" and not is_replaced[client.id] and not lsp.call(client, "is_stopped")
    end,
  })
end

---@param buffer integer
function M.detach(buffer)
  for _, client in ipairs(lsp.clients(buffer)) do
    vim.lsp.buf_detach_client(buffer, client.id)
  end
end

---Also takes up changed settings.
function M.restart()
  local buffers = require("arena.buffer").all()
  for _, buffer in ipairs(buffers) do
    M.detach(buffer)
  end
  for _, client in ipairs(lsp.clients()) do
    is_replaced[client.id] = true
    -- By force, since a server that needs a restart may not be listening.
    lsp.call(client, "stop", true)
  end
  local path, problem = M.find()
  if not path then
    return message.warn(assert(problem))
  end
  for _, buffer in ipairs(buffers) do
    M.attach(buffer)
  end
end

return M
