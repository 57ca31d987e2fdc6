-- Neovim ends lines in one way for a whole buffer, and shows any other CR as a character, `^M`.
local editor_test = require("editor")

local WITHOUT_THE_PLUGIN = [[
  vim.api.nvim_create_autocmd("BufRead", { pattern = "*.arena", callback = function()
    vim.lsp.start({ name = "arena", cmd = { "arena", "lsp" }, root_dir = vim.fn.getcwd() })
  end })
]]

local MACHINE = "machine Old { state s }\n"
local MIXED = MACHINE .. "arena A {\n  node x: Old\r\n  node y: Old\n  x -> y\r\n}\n"

local function renamed(text)
  return (text:gsub("Old", "New"))
end

local function words(text)
  return vim.split(text, "%s+", { trimempty = true })
end

---Renames the machine, and returns once that is done or refused.
---@return boolean done
local function rename(editor)
  editor:command("messages clear")
  editor:move_to("Old")
  editor:eval("vim.lsp.buf.rename('New')")
  editor:wait("the rename", function()
    return editor:text():find("New") ~= nil or editor:messages():find("line end") ~= nil
  end)
  editor:command("let v:errmsg = ''")
  return editor:text():find("New") ~= nil
end

for title, options in pairs({ ["with the plugin"] = {}, ["without the plugin"] = { init = WITHOUT_THE_PLUGIN } }) do
  editor_test(title .. ", renaming and formatting are right after edits around a ^M", options, function(editor)
    for number, keys in ipairs({
      "3GJ",
      "3G3J",
      "3GA node z: Old<Esc>",
      "3G$x",
      "3GA<CR>node z: Old<Esc>",
      "3Gonode z: Old<Esc>",
      "4GA<C-v><CR>node z: Old<Esc>",
      "4GA<C-v><CR><Esc>",
      "3GJu",
      "3GJF<C-v><CR>x",
    }) do
      local file = ("mixed-%d.arena"):format(number)
      editor:write_bytes(file, MIXED)
      editor:open(file)
      editor:type(keys)
      local before = editor:text()
      assert(rename(editor), keys)
      same(editor:text(), renamed(before), keys)
      editor:eval("vim.lsp.buf.format({ timeout_ms = ... })", TIMEOUT_MS)
      same(words(editor:text()), words(renamed(before)), keys)
    end
  end)

  editor_test(title .. ", a rename changes a closed importer rightly or not at all", options, function(editor)
    local importer = 'import "%s"\narena A {\n  node x: Old\n  node y: Old\n}\n'
    for name, case in pairs({
      crlf = { ends = { "\r\n" }, must_work = true },
      mixed = { ends = { "\n", "\r\n" }, must_work = true },
      stray = { ends = { "\r", "\n" }, must_work = true },
      stray_in_crlf = { ends = { "\r", "\r\n" }, must_work = true },
      cr = { ends = { "\r" } },
      mac = { ends = { "\r" }, formats = "unix,dos,mac" },
    }) do
      local line = 0
      local text = importer:format(name .. ".arena"):gsub("\n", function()
        line = line + 1
        return case.ends[line % #case.ends + 1]
      end)
      editor:command("set nofixendofline fileformats=" .. (case.formats or "unix,dos"))
      editor:write_bytes(name .. ".arena", MACHINE)
      editor:write_bytes(name .. "-user.arena", text)
      editor:open(name .. ".arena")
      local done = rename(editor)
      editor:command("silent wall")
      assert(done or not case.must_work, name .. " was refused")
      same(editor:read_bytes(name .. "-user.arena"), done and renamed(text) or text, name)
    end
  end)

  editor_test(title .. ", a rename in a file of CR line ends is right or refused", options, function(editor)
    for _, format in ipairs({ "unix", "mac" }) do
      editor:write_bytes(format .. ".arena", (MIXED:gsub("\r?\n", "\r")))
      editor:open(("++fileformat=%s %s.arena"):format(format, format))
      editor:type("A <Esc>")
      local before = editor:text()
      local done = rename(editor)
      same(editor:text(), done and renamed(before) or before, format)
    end
  end)
end
