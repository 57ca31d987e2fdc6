---Builds the tree-sitter parser, and highlights with it where it is built.
local checkout = require("arena.checkout")
local config = require("arena.config")
local message = require("arena.message")

local M = {}

---@return boolean
function M.is_built()
  return vim.api.nvim_get_runtime_file("parser/arena.*", false)[1] ~= nil
end

---@return string? problem why the parser that is built cannot highlight
function M.problem()
  local loaded, query = pcall(vim.treesitter.query.get, "arena", "highlights")
  if not loaded then
    return tostring(query)
  elseif not query then
    return "queries/arena/highlights.scm is not on 'runtimepath'"
  end
end

---Leaves the buffer to syntax/arena.vim when the parser is missing or unfit.
---@param buffer integer
function M.start(buffer)
  if not (config.read().treesitter and M.is_built()) then
    return
  end
  if M.problem() then
    return message.warn_once("tree-sitter is off; see :checkhealth arena")
  end
  vim.treesitter.start(buffer, "arena")
end

---@param buffer integer
function M.stop(buffer)
  vim.treesitter.stop(buffer)
end

---@param target string
---@return string? problem
local function compile(target)
  local sources = checkout.path("grammar/tree-sitter/src")
  local parser = vim.fs.joinpath(sources, "parser.c")
  if not vim.uv.fs_stat(parser) then
    return parser .. " is missing; keep the plugin inside its repository"
  end
  local command = vim.split(vim.env.CC or "cc", "%s+", { trimempty = true })
  if vim.fn.executable(command[1] or "") == 0 then
    return "no C compiler was found; install one, or name it in $CC"
  end
  vim.fn.mkdir(vim.fs.dirname(target), "p")
  -- Writing over a library that another Neovim has loaded would crash it; renaming does not.
  local draft = vim.fs.joinpath(vim.fs.dirname(target), (".arena-%d.so"):format(vim.uv.os_getpid()))
  vim.list_extend(command, { "-shared", "-fPIC", "-O2", "-I", sources, "-o", draft, parser })
  local result = vim.system(command, { text = true }):wait()
  if result.code ~= 0 then
    os.remove(draft)
    return ("%s failed\n%s"):format(command[1], result.stderr)
  end
  return select(2, vim.uv.fs_rename(draft, target))
end

function M.build()
  local site = vim.fs.joinpath(vim.fn.stdpath("data") --[[@as string]], "site")
  local rebuilt = M.is_built()
  local problem = compile(vim.fs.joinpath(site, "parser", "arena.so"))
  if problem then
    return message.warn("the parser was not built: " .. problem)
  end
  if rebuilt then
    return message.info("rebuilt the parser; it is used from Neovim's next start")
  end
  -- Setting the option makes Neovim look again for folders that did not exist at its start.
  vim.opt.runtimepath:append(site)
  for _, buffer in ipairs(require("arena.buffer").all()) do
    M.start(buffer)
  end
  message.info("built the parser")
end

return M
