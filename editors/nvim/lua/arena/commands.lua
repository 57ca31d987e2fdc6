---What the commands of code lenses and code actions do.
local lsp = require("arena.lsp")

---@alias arena.Command fun(command: lsp.Command, context: { client_id: integer, bufnr: integer })

---@type table<string, arena.Command>
return {
  ["arena.applyAction"] = function(command, context)
    local client = assert(vim.lsp.get_client_by_id(context.client_id))
    local params = { command = command.command, arguments = command.arguments }
    lsp.call(client, "request", "workspace/executeCommand", params, lsp.report_refusal, context.bufnr)
  end,
  ["arena.showRun"] = function(command)
    require("arena.run").show({}, command.arguments[1])
  end,
}
