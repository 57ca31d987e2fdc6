---Draws the answer to `arena/run` in a buffer.
local lsp = require("arena.lsp")
local panel = require("arena.panel")

local M = {}

---@class arena.Span a state in the text of a run
---@field line integer
---@field start integer
---@field end integer
---@field changed boolean
---@field location lsp.Location

---@class arena.Run
---@field title string
---@field range lsp.Range
---@field lines string[]
---@field spans arena.Span[]
---@field momentLines (integer|vim.NIL)[]
---@field firstMoment integer
---@field loop? integer
---@field fault integer

-- The title and a blank line come before the run's own lines.
local HEADING = 2

local marks = vim.api.nvim_create_namespace("arena.run")

---@param run arena.Run
---@param moment integer
---@return integer? row
local function row_of(run, moment)
  local line = run.momentLines[moment - run.firstMoment + 1]
  return type(line) == "number" and line + HEADING or nil
end

---An arrow in the sign column leads from the last moment back to the first of the loop.
---@param buffer integer
---@param run arena.Run
local function mark_loop(buffer, run)
  local first = run.loop and row_of(run, run.loop)
  local last = row_of(run, run.firstMoment + #run.momentLines - 1)
  if not (first and last) then
    return
  end
  for row = first, last do
    local sign = first == last and "↻" or row == first and "╭▸" or row == last and "╰─" or "│"
    vim.api.nvim_buf_set_extmark(buffer, marks, row, 0, { sign_text = sign, sign_hl_group = "ArenaRunLoop" })
  end
end

---@param buffer integer
---@param run arena.Run
---@param encoding string
---@return table<integer, lsp.Location> declarations of the states, by the id of their marks
function M.draw(buffer, run, encoding)
  vim.api.nvim_buf_clear_namespace(buffer, marks, 0, -1)
  panel.fill(buffer, vim.list_extend({ run.title, "" }, run.lines))
  vim.api.nvim_buf_set_extmark(buffer, marks, 0, 0, { end_col = #run.title, hl_group = "Title" })
  local declarations = {}
  for _, span in ipairs(run.spans) do
    local line = run.lines[span.line + 1]
    local id =
      vim.api.nvim_buf_set_extmark(buffer, marks, span.line + HEADING, lsp.byte_at(line, span.start, encoding), {
        end_col = lsp.byte_at(line, span["end"], encoding),
        hl_group = span.changed and "ArenaRunChanged" or "ArenaRunState",
      })
    declarations[id] = span.location
  end
  mark_loop(buffer, run)
  local fault = row_of(run, run.fault)
  if fault then
    vim.api.nvim_buf_set_extmark(buffer, marks, fault, 0, { virt_text = { { " ✗", "ArenaRunFault" } } })
  end
  return declarations
end

---@param declarations table<integer, lsp.Location>
---@return lsp.Location? declaration of the state at the cursor, or else of the next on its line
function M.declaration_at_cursor(declarations)
  local row, column = vim.fn.line(".") - 1, vim.fn.col(".") - 1
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, marks, { row, 0 }, { row, -1 }, { details = true })) do
    if declarations[mark[1]] and column < mark[4].end_col then
      return declarations[mark[1]]
    end
  end
end

return M
