[(source_file) (machine) (arena)] @local.scope

(machine
  name: (_) @local.definition.type
  (#set! definition.type.scope "parent"))
(arena
  name: (_) @local.definition.namespace
  (#set! definition.namespace.scope "parent"))
(state name: (_) @local.definition.constant)
(node name: (_) @local.definition.var)
(parameters [(identifier) (quoted)] @local.definition.parameter)

(transition source: (_) @local.reference)
(transition target: (_) @local.reference)
(link source: (_) @local.reference)
(link target: (_) @local.reference)
(node machine: (_) @local.reference)
(guard [(identifier) (quoted)] @local.reference)
(set [(identifier) (quoted)] @local.reference)
