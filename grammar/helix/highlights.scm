; Written by grammar/scripts/generate.
; No two patterns capture the same node: editors disagree on which of them would win.

(comment) @comment
(doc_comment) @comment.line.documentation

"import" @keyword.control.import
["machine" "arena"] @keyword.storage.type
"initial" @keyword.storage.modifier
["inputs" "outputs" "state" "emits" "on" "node"] @keyword

"->" @operator
["{" "}" "(" ")"] @punctuation.bracket
["," ":" ";"] @punctuation.delimiter

(import path: (quoted) @string.special.path)

(machine name: (_) @type)
(parameters [(identifier) (quoted)] @variable.parameter)
(state name: (_) @constant)
(transition source: (_) @constant)
(transition target: (_) @constant)
(set [(identifier) (quoted)] @string.special.symbol)

(arena name: (_) @namespace)
(node name: (_) @variable)
(node machine: (_) @type)
(arguments [(identifier) (quoted)] @string.special.symbol)
(link source: (_) @variable)
(link target: (_) @variable)
