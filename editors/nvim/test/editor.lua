-- A second Neovim that is driven as a user drives it: keys go in, and its screen is read.
local Editor = {}
Editor.__index = Editor

local PLUGIN = ROOT .. "/editors/nvim"

function Editor:call(method, ...)
  return vim.rpcrequest(self.channel, method, ...)
end

function Editor:eval(expression, ...)
  local value = self:call("nvim_exec_lua", "return " .. expression, { ... })
  if value ~= vim.NIL then
    return value
  end
end

function Editor:command(command)
  self:call("nvim_command", command)
end

-- Returns once Neovim has handled the keys, which it does before any later request.
function Editor:type(keys)
  self:call("nvim_input", keys)
  self:eval("nil")
end

function Editor:move_to(pattern)
  self:command("normal! gg")
  assert(self:eval("vim.fn.search(..., 'c')", pattern) > 0, pattern .. " is not in the buffer")
  self:command("normal! zz")
end

function Editor:text()
  return table.concat(self:call("nvim_buf_get_lines", 0, 0, -1, true), "\n")
end

function Editor:messages()
  return self:eval("vim.fn.execute('messages')")
end

function Editor:screen()
  self:command("redraw")
  return self:eval([[vim.iter(vim.fn.range(1, vim.o.lines)):map(function(row)
    return (vim.iter(vim.fn.range(1, vim.o.columns)):map(function(column)
      return vim.fn.screenstring(row, column)
    end):join(""):gsub(" +$", ""))
  end):join("\n")]])
end

function Editor:wait(what, probe)
  if not vim.wait(TIMEOUT_MS, probe, 20) then
    error(("gave up waiting for %s\n%s\n%s"):format(what, self:screen(), self:messages()), 2)
  end
end

function Editor:wait_until(expression)
  self:wait(expression, function()
    return self:eval(expression) and true or false
  end)
end

function Editor:see(text)
  self:wait(text, function()
    return self:screen():find(text, 1, true) ~= nil
  end)
end

function Editor:see_no(text)
  self:wait(text .. " to go", function()
    return not self:screen():find(text, 1, true)
  end)
end

function Editor:hear(text)
  self:wait("the message " .. text, function()
    return self:messages():find(text, 1, true) ~= nil
  end)
end

function Editor:wait_for_server()
  self:wait_until("vim.lsp.get_clients({ name = 'arena', bufnr = 0 })[1] ~= nil")
end

-- Types keys that ask the server something, and returns once Neovim has handled the answer.
function Editor:type_and_await(method, keys)
  self:call(
    "nvim_exec_lua",
    [[local method = ...
    _G.answered = false
    vim.api.nvim_create_autocmd("LspRequest", { callback = function(event)
      if event.data.request.method == method and event.data.request.type == "complete" then
        -- After whatever the handler schedules.
        vim.schedule(vim.schedule_wrap(function() _G.answered = true end))
        return true
      end
    end })]],
    { method }
  )
  self:type(keys)
  self:wait_until("_G.answered")
end

function Editor:open(file)
  self:command("edit " .. file)
  self:wait_for_server()
end

-- A request waits only briefly for a verdict, which is too short on a busy machine.
function Editor:open_with_verdicts(file)
  self:open(file)
  self:wait_until([[#vim.diagnostic.get(0) > 0 and vim.iter(vim.diagnostic.get(0)):all(function(diagnostic)
    return not diagnostic.message:find("checking")
  end)]])
end

function Editor:write_bytes(file, bytes)
  local path = self.folder .. "/" .. file
  vim.fn.mkdir(vim.fs.dirname(path), "p")
  vim.fn.writefile(vim.split(bytes, "\n"), path, "b")
end

function Editor:write_file(file, text)
  self:write_bytes(file, text .. "\n")
end

function Editor:read_bytes(file)
  return table.concat(vim.fn.readfile(self.folder .. "/" .. file, "b"), "\n")
end

-- Stands in for the user's answer to the next menu.
function Editor:choose(title)
  self:call(
    "nvim_exec_lua",
    [[local title = ...
    vim.ui.select = function(items, options, on_choice)
      local titles = vim.tbl_map(options.format_item, items)
      local index = vim.fn.match(titles, "\\V" .. title) + 1
      on_choice(assert(items[index], title .. " is not among " .. vim.inspect(titles)), index)
    end]],
    { title }
  )
end

local function start(options)
  local home = vim.fn.tempname()
  local folder = home .. "/models"
  vim.fn.mkdir(home, "p")
  vim.system({ "cp", "-R", ROOT .. "/examples", folder }):wait()
  local env = { HOME = home, XDG_DATA_HOME = home .. "/.local/share" }
  if options.prepare then
    options.prepare(home, env)
  end
  vim.fn.writefile({
    "vim.o.lines, vim.o.columns = 50, 160",
    -- The pager would wait for a key, and no request would be answered.
    "vim.o.more = false",
    "vim.diagnostic.config({ virtual_text = true, update_in_insert = true })",
    "vim.g.arena = " .. vim.inspect(options.settings, { newline = " " }),
    unpack(vim.split(options.init or ("vim.opt.runtimepath:prepend(%q)"):format(PLUGIN), "\n")),
  }, home .. "/init.lua")
  local editor = setmetatable({ folder = folder }, Editor)
  local command = { vim.v.progpath, "--embed", "--headless", "-n", "-i", "NONE", "-u", home .. "/init.lua" }
  editor.channel = vim.fn.jobstart(vim.list_extend(command, options.arguments or {}), {
    rpc = true,
    cwd = folder,
    env = env,
  })
  editor:wait_until("vim.v.vim_did_enter == 1")
  return editor
end

-- A test in an editor of its own. It also fails on an error in any callback, which Neovim only prints.
return function(title, options, body)
  test(title, function()
    local editor = start(options)
    local ok, problem = xpcall(function()
      body(editor)
      same(editor:eval("vim.v.errmsg"), "")
      local messages = editor:messages()
      assert(not messages:find("stack traceback") and not messages:find("deprecated"), messages)
    end, debug.traceback)
    vim.rpcnotify(editor.channel, "nvim_command", "qall!")
    if vim.fn.jobwait({ editor.channel }, TIMEOUT_MS)[1] == -1 then
      vim.fn.jobstop(editor.channel)
      error("Neovim did not quit")
    end
    assert(ok, problem)
  end)
end
