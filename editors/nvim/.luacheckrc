std = "luajit"
globals = { "vim" }
-- StyLua sees to the layout.
max_line_length = false

files["**/test/*.lua"] = { globals = { "test", "same", "contains", "ROOT", "TIMEOUT_MS" } }
