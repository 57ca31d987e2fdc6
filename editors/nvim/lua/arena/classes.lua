---`:ArenaClasses`: each arena's classes in the quickfix list.
local lsp = require("arena.lsp")
local message = require("arena.message")
local spelled = require("arena.names").spelled

local M = {}

---@class arena.Named
---@field name string
---@field range lsp.Range

---@class arena.ArenaClasses: arena.Named
---@field classes arena.Named[][]

local MEMBERS_SHOWN = 8

---@param count integer
---@param one string
---@param many string
---@return string
local function counted(count, one, many)
  return ("%d %s"):format(count, count == 1 and one or many)
end

---@param members arena.Named[]
---@return string
local function describe_class(members)
  local names = {}
  for index = 1, math.min(#members, MEMBERS_SHOWN) do
    names[index] = spelled(members[index].name)
  end
  local more = #members > #names and (" and %d more"):format(#members - #names) or ""
  return table.concat(names, ", ") .. more
end

---One entry for each arena, then one for each of its classes, at the class's first member.
---@param arenas arena.ArenaClasses[]
---@param uri string
---@return { uri: string, range: lsp.Range, text: string }[]
local function entries(arenas, uri)
  local found = {}
  for _, arena in ipairs(arenas) do
    local heading = { uri = uri, range = arena.range }
    table.insert(found, heading)
    local nodes = 0
    for number, members in ipairs(arena.classes) do
      nodes = nodes + #members
      local text = ("class %d: %s"):format(number, describe_class(members))
      table.insert(found, { uri = uri, range = members[1].range, text = text })
    end
    heading.text = ("arena %s: %s, %s"):format(
      spelled(arena.name),
      counted(nodes, "node", "nodes"),
      counted(#arena.classes, "class", "classes")
    )
  end
  return found
end

---The default layout starts each line with a path and a range, which buries the classes.
---@param window { id: integer, start_idx: integer, end_idx: integer }
---@return string[]
local function layout(window)
  local items = vim.fn.getqflist({ id = window.id, items = 0 }).items
  return vim.tbl_map(function(item)
    return (vim.startswith(item.text, "class") and "  " or "") .. item.text
  end, vim.list_slice(items, window.start_idx, window.end_idx))
end

function M.list()
  lsp.ask("arena/classes", function(result, client, uri)
    if not result or #result.arenas == 0 then
      return message.info("this file has no arena that is free of errors")
    end
    local items = vim.lsp.util.locations_to_items(entries(result.arenas, uri), client.offset_encoding)
    for _, item in ipairs(items) do
      item.text, item.user_data = item.user_data.text, nil
    end
    vim.fn.setqflist({}, " ", { title = "Arena classes", items = items, quickfixtextfunc = layout })
    vim.cmd("botright copen")
  end)
end

return M
