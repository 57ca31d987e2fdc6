; No two patterns capture the same node: editors disagree on which of them would win.

(comment) @spell @comment
(doc_comment) @spell @comment.documentation

"import" @keyword.import
["machine" "arena"] @keyword.type
"initial" @keyword.modifier
["inputs" "outputs" "state" "emits" "on" "when" "otherwise" "node" "starts" "assert"] @keyword
["not" "and" "or" "implies" "until" "always" "never" "eventually" "possibly" "next"] @keyword.operator
["true" "false"] @boolean
"stuck" @constant.builtin

"->" @operator
["{" "}" "(" ")"] @punctuation.bracket
["," ":" ";"] @punctuation.delimiter

(import path: (quoted) @string.special.path)

(machine name: (_) @type)
(parameters [(identifier) (quoted)] @variable.parameter)
(state name: (_) @constant)
(transition source: (_) @constant)
(transition target: (_) @constant)
(guard [(identifier) (quoted)] @string.special.symbol)
(set [(identifier) (quoted)] @string.special.symbol)

(arena name: (_) @module)
(node name: (_) @variable)
(node machine: (_) @type)
(node start: (_) @constant)
(arguments [(identifier) (quoted)] @string.special.symbol)
(link source: (_) @variable)
(link target: (_) @variable)
(formula [(identifier) (quoted)] @string.special.symbol)
