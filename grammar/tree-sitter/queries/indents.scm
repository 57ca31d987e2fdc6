[
  (machine_body)
  (arena_body)
  (set)
  (parameters)
  (arguments)
  (node)
  (link)
] @indent.begin

["}" ")"] @indent.branch @indent.end

[(comment) (doc_comment)] @indent.auto
