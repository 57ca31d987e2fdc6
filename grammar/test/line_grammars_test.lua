-- TextMate and Vim's syntax file see one line at a time. That is enough for a tidy model.
local models = require("models")
local tree_sitter = require("tree_sitter")

local SEEDS = tonumber(vim.env.SEEDS) or 500

-- stylua: ignore
local TEXTMATE_ROLES = {
  { "^keyword%.control", "keyword" }, { "^storage", "keyword" }, { "^constant%.language", "keyword" },
  { "^entity.*machine", "machine" }, { "^entity", "arena" }, { "%.state%.", "state" }, { "%.node%.", "node" },
  { "%.parameter%.", "symbol" }, { "%.symbol%.", "symbol" },
}

-- stylua: ignore
local VIM_ROLES = {
  Statement = "keyword", Keyword = "keyword", Include = "keyword", Boolean = "keyword", Type = "machine",
  Structure = "arena", Constant = "state", ["@variable"] = "node", ["@variable.parameter"] = "symbol", Special = "symbol",
}

---@alias Case { text: string, roles: string[] }

---@param cases Case[]
local function check_textmate(cases)
  local texts = vim.tbl_map(function(case)
    return case.text
  end, cases)
  local script = ROOT .. "/grammar/test/textmate_tokens.js"
  local result = vim.system({ "node", script }, { stdin = vim.json.encode(texts) }):wait()
  same(result.stderr, "")
  local tokenized = vim.json.decode(result.stdout)
  for index, case in ipairs(cases) do
    local found = {}
    for _, token in ipairs(tokenized[index]) do
      local role = vim.iter(TEXTMATE_ROLES):find(function(candidate)
        return token.scope:find(candidate[1]) ~= nil
      end)
      if role then
        table.insert(found, role[2] .. "@" .. token.offset)
      end
    end
    same(found, case.roles, case.text)
  end
end

---Follows the links of the plugin's own groups.
---@param offset integer
---@return string
local function vim_role(offset)
  local line = vim.fn.byte2line(offset + 1)
  local column = offset - vim.api.nvim_buf_get_offset(0, line - 1) + 1
  local group = vim.fn.synIDattr(vim.fn.synID(line, column, 1), "name")
  while vim.startswith(group, "arena") do
    group = vim.api.nvim_get_hl(0, { name = group }).link or ""
  end
  return VIM_ROLES[group] or group
end

---@param cases Case[]
local function check_vim(cases)
  for _, case in ipairs(cases) do
    vim.cmd.new()
    vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(case.text, "\n"))
    vim.cmd.source(ROOT .. "/editors/nvim/syntax/arena.vim")
    local found = vim.tbl_map(function(word)
      local offset = tonumber(word:match("%d+"))
      return vim_role(offset) .. "@" .. offset
    end, case.roles)
    vim.cmd("bwipeout!")
    same(found, case.roles, case.text)
  end
end

for name, check in pairs({ TextMate = check_textmate, ["Vim's syntax file"] = check_vim }) do
  test(name .. " gives each word of tidy random models its role", function()
    local cases = {}
    for seed = 1, SEEDS do
      local text, roles = models.tidy(seed)
      cases[seed] = { text = text, roles = roles }
    end
    check(cases)
  end)

  test(name .. " reads the examples, and released files full of keywords, as tree-sitter does", function()
    local files = vim.fn.glob(ROOT .. "/examples/*.arena", true, true)
    vim.list_extend(files, vim.fn.glob(ROOT .. "/tests/release/first/files/keyword*.arena", true, true))
    contains(table.concat(files), "keywords.arena")
    check(vim.tbl_map(function(file)
      local text = table.concat(vim.fn.readfile(file), "\n")
      assert(tree_sitter.declarations(text), file)
      return { text = text, roles = tree_sitter.roles(text) }
    end, files))
  end)
end
