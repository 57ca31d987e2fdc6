---`:ArenaImport`: turns another tool's file into a model beside it.
local message = require("arena.message")
local server = require("arena.server")

local M = {}

local EXTENSIONS = { "dot", "gv", "aut", "bnet", "aeon", "txt", "sbml", "xml", "csv", "tsv", "sif" }

---@param path string
---@return integer? buffer
local function loaded_buffer(path)
  local function resolved(name)
    return vim.fn.resolve(vim.fn.fnamemodify(name, ":p"))
  end
  return vim.iter(vim.api.nvim_list_bufs()):find(function(buffer)
    return vim.api.nvim_buf_is_loaded(buffer) and resolved(vim.api.nvim_buf_get_name(buffer)) == resolved(path)
  end)
end

---@param path string
---@param text string
---@return string? problem
---@return string? code
local function create(path, text)
  local handle, problem, code = vim.uv.fs_open(path, "wx", tonumber("666", 8))
  if not handle then
    return problem, code
  end
  local written, write_problem = vim.uv.fs_write(handle, text)
  local closed, close_problem = vim.uv.fs_close(handle)
  if written ~= #text or not closed then
    vim.uv.fs_unlink(path)
    return ("%s: %s"):format(write_problem or close_problem or "only a part could be written", path)
  end
end

---Takes the first of `net.arena`, `net-2.arena` and so on that is neither a file nor a buffer.
---@param source string
---@param text string
---@return string? path
---@return string? problem
local function write_beside(source, text)
  local stem = vim.fn.fnamemodify(source, ":r")
  for copy = 1, math.huge do
    local path = stem .. (copy > 1 and "-" .. copy or "") .. ".arena"
    if not loaded_buffer(path) then
      local problem, code = create(path, text)
      if code ~= "EEXIST" then
        return not problem and path or nil, problem
      end
    end
  end
end

---@param path string
---@param placement table
local function open(path, placement)
  local buffer = vim.fn.bufadd(path)
  vim.bo[buffer].buflisted = true
  local wants_split = placement.vertical or placement.horizontal or placement.split ~= "" or placement.tab >= 0
  if wants_split or vim.bo.buftype ~= "" or vim.wo.winfixbuf then
    vim.cmd.sbuffer({ buffer, mods = placement })
  else
    vim.cmd.buffer({ buffer, mods = { hide = true } })
  end
  -- A later redraw would wipe the notes.
  vim.cmd.redraw()
end

---@param source string
---@param result vim.SystemCompleted
---@param placement table
local function finish(source, result, placement)
  local notes = vim.trim(result.stderr or "")
  local path, problem = nil, notes ~= "" and notes or "`arena import` was stopped"
  if result.code == 0 and result.signal == 0 then
    path, problem = write_beside(source, result.stdout)
  end
  if not path then
    return message.warn(("%s was not imported\n%s"):format(vim.fs.basename(source), problem))
  end
  open(path, placement)
  local tell = ("\n" .. notes):find("\nwarning") and message.warn or message.info
  tell(vim.trim(("wrote %s\n%s"):format(vim.fs.basename(path), notes)))
end

---Completion and `%` escape more characters than a command's arguments unescape.
---@param word string
---@return string path
local function named_file(word)
  local path = vim.fn.fnamemodify(word, ":p")
  return vim.uv.fs_stat(path) and path or vim.fn.fnamemodify((word:gsub("\\(%p)", "%1")), ":p")
end

---@param flags string[]
---@return string? path of the current file, if it is of a kind to import
local function current_file(flags)
  local names_format = vim.iter(flags):any(function(flag)
    return vim.startswith(flag, "--from")
  end)
  local path = vim.api.nvim_buf_get_name(0)
  local is_known = names_format or vim.list_contains(EXTENSIONS, vim.fn.fnamemodify(path, ":e"):lower())
  return is_known and path ~= "" and vim.bo.buftype == "" and path or nil
end

---With such a flag, `arena import` succeeds and prints no model. Short ones can be joined.
---@param word string
---@return boolean
local function asks_for_help(word)
  return word == "--help" or word:find("^%-%a*h") ~= nil
end

---@param placement table the command's modifiers, such as `:vertical`
---@param words string[] the file, unless it is the current one, and then flags of `arena import`
function M.run(placement, words)
  local binary, problem = server.find()
  if not binary then
    return message.warn(assert(problem))
  elseif vim.iter(words):any(asks_for_help) then
    return message.info(vim.trim(vim.system({ binary, "import", "-h" }):wait().stdout or ""))
  end
  local names_file = words[1] and not vim.startswith(words[1], "-")
  local flags = vim.list_slice(words, names_file and 2 or 1)
  local source = names_file and named_file(words[1]) or current_file(flags)
  if not source then
    return message.warn("open a ." .. table.concat(EXTENSIONS, ", .") .. " file, or name one before any flags")
  end
  local buffer = loaded_buffer(source)
  if buffer and vim.bo[buffer].modified then
    return message.warn(("save %s before you import it"):format(vim.fs.basename(source)))
  end
  -- The notes repeat the path, so it is kept short. A dash would make it a flag.
  local argument = vim.fn.fnamemodify(source, ":."):gsub("^%-", "./-")
  local command = vim.list_extend({ binary, "import", argument }, flags)
  vim.system(command, { cwd = vim.fn.getcwd() }, function(result)
    vim.schedule(function()
      finish(source, result, placement)
    end)
  end)
end

return M
