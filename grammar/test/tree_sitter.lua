-- The committed parser, built as a user builds it.
vim.opt.runtimepath:append(ROOT .. "/editors/nvim")
vim.notify = function(text)
  io.stdout:write(text, "\n")
end
require("arena.treesitter").build()

local M = {}

function M.parse(text)
  return vim.treesitter.get_string_parser(text, "arena"):parse()[1]:root()
end

local DECLARATIONS = vim.treesitter.query.parse(
  "arena",
  "(machine name: _ @machine) (arena name: _ @arena) (state name: _ @state) (node name: _ @node)"
)

-- The declarations as "kind@offset", in order, or false for a text with a syntax error.
function M.declarations(text)
  local root, found = M.parse(text), {}
  if root:has_error() then
    return false
  end
  for capture, node in DECLARATIONS:iter_captures(root, text) do
    table.insert(found, DECLARATIONS.captures[capture] .. "@" .. select(3, node:start()))
  end
  return found
end

-- stylua: ignore
local ROLES = {
  keyword = "keyword", boolean = "keyword", ["constant.builtin"] = "keyword", type = "machine", module = "arena",
  constant = "state", variable = "node", ["variable.parameter"] = "symbol", ["string.special.symbol"] = "symbol",
}

-- What the highlights take each word for, as "role@offset", in order.
function M.roles(text)
  local query, found = vim.treesitter.query.get("arena", "highlights"), {}
  for capture, node in query:iter_captures(M.parse(text), text) do
    local name = query.captures[capture]
    local role = ROLES[name] or ROLES[name:match("%w+")]
    if role then
      table.insert(found, role .. "@" .. select(3, node:start()))
    end
  end
  return found
end

return M
