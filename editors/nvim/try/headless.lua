-- `make try` without a terminal: takes the guide's steps and prints what the editor shows.
local TIMEOUT_MS = 60000

---@param ... string
local function say(...)
  io.stdout:write(table.concat({ ... }), "\n")
end

---@generic T
---@param what string
---@param probe fun(): T?
---@return T
local function wait_for(what, probe)
  assert(
    vim.wait(TIMEOUT_MS, function()
      return probe() and true or false
    end, 10),
    "gave up waiting for " .. what
  )
  return probe()
end

---@param pattern string
local function move_to(pattern)
  vim.cmd("normal! gg")
  assert(vim.fn.search(pattern) > 0, pattern .. " is not in the model")
end

---@param code string
---@return vim.Diagnostic?
local function diagnostic_with(code)
  return vim.iter(vim.diagnostic.get(0)):find(function(diagnostic)
    return diagnostic.code == code
  end)
end

local function wait_for_verdicts()
  wait_for("the verdicts", function()
    return diagnostic_with("mergeable")
      and vim.iter(vim.diagnostic.get(0)):all(function(diagnostic)
        return diagnostic.severity ~= vim.diagnostic.severity.ERROR and not diagnostic.message:find("checking")
      end)
  end)
end

---@param diagnostic vim.Diagnostic
local function say_diagnostic(diagnostic)
  local severity = vim.diagnostic.severity[diagnostic.severity]:lower()
  local text = diagnostic.message:gsub("\n", "\n    ")
  say(("  line %d: %s [%s] %s"):format(diagnostic.lnum + 1, severity, diagnostic.code, text))
end

---@param pattern string
local function say_hover(pattern)
  move_to(pattern)
  vim.lsp.buf.hover()
  local window = wait_for("a hover", function()
    return vim.b.lsp_floating_preview
  end)
  for _, line in ipairs(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)) do
    if line ~= "" then
      say("  ", vim.trim((line:gsub("%*%*", ""))))
    end
  end
  vim.api.nvim_win_close(window, true)
  vim.b.lsp_floating_preview = nil
end

---@param statement string
---@param code string
local function make_mistake(statement, code)
  say("\nTyping `", statement, "`")
  move_to("node AraE")
  vim.cmd.normal("o" .. statement)
  say_diagnostic(wait_for(code, function()
    return diagnostic_with(code)
  end))
  vim.cmd("silent delete")
  wait_for_verdicts()
end

---@param title string how the action's title starts
local function apply_action(title)
  local tick = vim.b.changedtick
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      local wanted = vim.startswith(action.title, title)
      if wanted then
        say("\nCode action: ", action.title)
      end
      return wanted
    end,
  })
  wait_for(title, function()
    return vim.b.changedtick ~= tick
  end)
end

vim.cmd("silent edit ecoli.arena")
say("There is no terminal, so Neovim edits a copy of examples/ecoli.arena by itself.")

say("\nDiagnostics")
wait_for_verdicts()
vim.iter(vim.diagnostic.get(0)):each(say_diagnostic)

make_mistake("CRP -> CRP", "self-loop")
make_mistake("node X: Gen", "undeclared-machine")

say("\nHover on AraF")
say_hover("AraF")
say("\nHover on EColi")
say_hover("EColi")

apply_action("Minimize arena")
for _, line in
  ipairs(vim.fn.getline(vim.fn.search("^arena ", "bcnW"), "$") --[[@as string[] ]])
do
  say(line == "" and "" or "  ", line)
end
say("\nHover on EColi")
say_hover("EColi")
