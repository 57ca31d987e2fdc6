---'indentexpr'. It looks only at the lines just above, so it works on half-typed text and its cost
---does not grow with the file.
local M = {}

local BEFORE_A_SET = { emits = true, on = true, inputs = true, outputs = true }

-- No word is reserved, so these count only where a name could not stand.
local INFIX = { "and", "or", "implies", "until" }
local CONTINUING = { "when", "otherwise", "starts", unpack(INFIX) }
local UNFINISHED_GUARD = { "not", "and", "or" }
local UNFINISHED_IN_ARENA =
  { "starts", "assert", "not", "always", "never", "eventually", "possibly", "next", unpack(INFIX) }

---@class arena.Line
---@field number integer
---@field code string without its comment, its outer white space and the content of quoted names
---@field closes integer how many brackets of earlier lines it closes
---@field opens integer how many brackets it leaves open

---@param number integer
---@return arena.Line
local function read(number)
  local code = vim.fn.getline(number):gsub("\\.", "_"):gsub('"[^"]*"', "_"):gsub("//.*", "")
  ---@type arena.Line
  local line = { number = number, code = vim.trim(code), closes = 0, opens = 0 }
  for bracket in code:gmatch("[{}()]") do
    if bracket == "{" or bracket == "(" then
      line.opens = line.opens + 1
    elseif line.opens > 0 then
      line.opens = line.opens - 1
    else
      line.closes = line.closes + 1
    end
  end
  return line
end

---@param line arena.Line
---@return arena.Line? above the nearest line above that has code
local function above(line)
  for number = line.number - 1, 1, -1 do
    local candidate = read(number)
    if candidate.code ~= "" then
      return candidate
    end
  end
end

---@param code string
---@return boolean
local function starts_with_keyword(code)
  local word, rest = code:match("^(%l+)(.*)")
  return vim.list_contains(CONTINUING, word)
    and (rest == "" or rest:find("^%s*[(;}]") or rest:find("^%s+[^%s,-]")) ~= nil
end

---@param code string
---@return boolean
local function ends_with_keyword(code)
  local before, word = code:match("^(.*[%s()]) *(%l+)$")
  if not before then
    return code == "assert" or (code ~= "otherwise" and vim.list_contains(CONTINUING, code))
  end
  before = vim.trim(before)
  local is_name = before:find("[,:>]$") or vim.list_contains({ "state", "node", "starts" }, before:match("%S*$"))
  local in_guard = (" " .. before):find("%swhen%f[^%w_]")
  return not is_name
    and (word == "when" or vim.list_contains(in_guard and UNFINISHED_GUARD or UNFINISHED_IN_ARENA, word))
end

---@param line arena.Line
---@param previous arena.Line?
---@return boolean
local function continues(line, previous)
  if not previous then
    return false
  end
  return (previous.code:find("[,:]$") or previous.code:find("%->$") or line.code:find("^%->")) ~= nil
    or ends_with_keyword(previous.code)
    or starts_with_keyword(line.code)
end

---@param line arena.Line?
---@return boolean
local function opens_list(line)
  if not line or line.opens == 0 then
    return false
  end
  return line.code:find("%([^)]*$") ~= nil or BEFORE_A_SET[line.code:match("(%w+)%s*{[^{}]*$")] == true
end

---@param line arena.Line
---@param depth integer how many brackets are closed
---@return arena.Line opener
local function opener(line, depth)
  while depth > 0 do
    local previous = above(line)
    if not previous then
      break
    end
    line = previous
    depth = depth - line.opens
    if depth > 0 then
      depth = depth + line.closes
    end
  end
  return line
end

---@param line arena.Line one that opens a bracket, perhaps after closing others, as in `b) {`
---@return integer width where its closing bracket goes
local function bracket_indent(line)
  return vim.fn.indent(opener(line, line.closes).number)
end

---@param line arena.Line
---@return arena.Line first the first line of the statement that `line` is a part of
local function statement_start(line)
  while true do
    local previous = above(line)
    if previous and line.closes > 0 then
      line = opener(line, line.closes)
    elseif previous and continues(line, previous) then
      line = previous
    else
      return line
    end
  end
end

---@param previous arena.Line the line above, in the same guard or formula
---@return integer width one step more than the statement's, and one more for each open bracket
local function formula_indent(previous)
  local first = statement_start(previous)
  local is_first = first.number == previous.number and not opens_list(above(previous))
  local steps = previous.opens - previous.closes + (is_first and 1 or 0)
  local width = vim.fn.indent(previous.number) + steps * vim.fn.shiftwidth()
  return previous.closes > 0 and math.max(width, vim.fn.indent(first.number) + vim.fn.shiftwidth()) or width
end

---@param number integer
---@return integer
function M.width(number)
  local line = read(number)
  local previous = above(line)
  if not previous then
    return 0
  elseif line.code:find("^[})]") then
    return bracket_indent(opener(line, 1))
  elseif not previous.code:find("[{(]$") and (ends_with_keyword(previous.code) or starts_with_keyword(line.code)) then
    return formula_indent(previous)
  elseif previous.opens > 0 then
    return bracket_indent(previous) + vim.fn.shiftwidth()
  elseif continues(line, previous) then
    local before = above(previous)
    local indented_already = continues(previous, before) or opens_list(before)
    local indent = vim.fn.indent(previous.number)
    return indented_already and indent or indent + vim.fn.shiftwidth()
  end
  return vim.fn.indent(statement_start(previous).number)
end

---@return string keys for 'indentkeys': a word that may continue a statement, and what shows that it does not
function M.keys()
  local keys = { "0}", "0)", "0=->", "!^F", "o", "O" }
  for _, word in ipairs(CONTINUING) do
    vim.list_extend(keys, { ("0=%s "):format(word), ("0=%s ->"):format(word) })
  end
  return table.concat(keys, ",")
end

return M
