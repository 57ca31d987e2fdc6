-- Runs the test files named on the command line. ONLY=text picks tests by their title.
local passed, failed = 0, 0

function _G.test(title, body)
  if not title:find(vim.env.ONLY or "", 1, true) then
    return
  end
  local ok, problem = xpcall(body, debug.traceback)
  io.stdout:write(ok and "ok    " or "FAIL  ", title, "\n", ok and "" or problem .. "\n")
  io.stdout:flush()
  passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
end

function _G.same(actual, expected, context)
  if not vim.deep_equal(actual, expected) then
    error(("%s\nexpected %s\n   found %s"):format(context or "", vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

function _G.contains(text, part)
  if not text:find(part, 1, true) then
    error(("%q is not in\n%s"):format(part, text), 2)
  end
end

_G.ROOT = vim.fn.fnamemodify(arg[0], ":p:h:h:h:h")
_G.TIMEOUT_MS = tonumber(vim.env.TIMEOUT_MS) or 60000

for _, file in ipairs(arg) do
  package.path = vim.fs.dirname(file) .. "/?.lua;" .. package.path
  dofile(file)
end

io.stdout:write(("%d passed, %d failed\n"):format(passed, failed))
if failed > 0 or passed == 0 then
  vim.cmd("cquit")
end
