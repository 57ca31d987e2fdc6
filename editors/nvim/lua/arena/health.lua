---`:checkhealth arena`.
local config = require("arena.config")
local lsp = require("arena.lsp")
local server = require("arena.server")
local treesitter = require("arena.treesitter")

local M = {}

local INSTALL = "In Arena's repository, run `cargo install --locked --path .`, or set vim.g.arena.server."

local function check_settings()
  vim.health.start("Settings")
  local _, problems = config.read()
  for _, problem in ipairs(problems) do
    vim.health.error(problem)
  end
  if #problems == 0 then
    vim.health.ok(vim.g.arena and "vim.g.arena is valid" or "the defaults are in use")
  end
  if vim.filetype.match({ filename = "model.arena" }) ~= "arena" then
    vim.health.error("*.arena is not detected", "plugin/arena.lua has not run; see :help arena-install")
  end
end

---Other programs are named `arena` too, so this asks for something that only ours has.
---@param path string
---@return string? version
local function server_version(path)
  local ran, version = pcall(function()
    local help = vim.system({ path, "lsp", "--help" }, { text = true }):wait(10000)
    assert(help.code == 0 and help.stdout:find("--stdio", 1, true))
    return vim.trim(vim.system({ path, "--version" }, { text = true }):wait(10000).stdout)
  end)
  return ran and version or nil
end

local function check_server()
  vim.health.start("Server")
  local path, problem = server.find()
  if not path then
    return vim.health.error(assert(problem), INSTALL)
  end
  local version = server_version(path)
  if not version then
    return vim.health.error(path .. " is not Arena's language server", INSTALL)
  end
  vim.health.ok(("%s at %s"):format(version, path))
  for _, client in ipairs(lsp.clients()) do
    vim.health.ok("running")
    for _, folder in ipairs(client.workspace_folders or {}) do
      vim.health.info("it reads the models in " .. folder.name)
    end
  end
  if #lsp.clients() == 0 and #require("arena.buffer").all() > 0 then
    vim.health.warn("not running, although a model is open", "Save the model, or run :ArenaRestart.")
  end
  vim.health.info("its log is " .. require("vim.lsp.log").get_filename())
end

local function check_highlighting()
  vim.health.start("Highlighting")
  if not config.read().treesitter then
    return vim.health.ok("by the syntax file; tree-sitter is turned off")
  end
  if not treesitter.is_built() then
    return vim.health.ok("by the syntax file; :ArenaBuildParser adds tree-sitter")
  end
  local problem = treesitter.problem()
  if problem then
    vim.health.warn("the tree-sitter parser cannot be used: " .. problem, "Run :ArenaBuildParser and restart.")
  else
    vim.health.ok("by tree-sitter")
  end
end

function M.check()
  check_settings()
  check_server()
  check_highlighting()
end

return M
