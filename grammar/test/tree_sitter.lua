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

return M
