[
  (machine_body)
  (arena_body)
  (set)
  (parameters)
  (arguments)
  (transition)
  (node)
  (link)
  (assertion)
] @indent.begin

["}" ")"] @indent.branch @indent.end

[(comment) (doc_comment)] @indent.auto
