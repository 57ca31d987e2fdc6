" Highlighting that needs no parser. No word is reserved, so a keyword is told
" from a name by what follows it on its line.

if exists('b:current_syntax')
  finish
endif

" Wider than the language's bare names: the server flags the rest.
let s:letter = '[^[:space:]"{}(),:;/>-]'
let s:name = '\%(' .. s:letter .. '\+\|"\%([^"\\]\|\\.\)*"\)'
let s:word_end = s:letter .. '\@!'
let s:name_or_end = s:word_end .. '\s*\%(' .. s:name .. '\|//\|$\)'
" An unclosed bracket stops here instead of coloring the rest of the file.
let s:next_declaration = '^\%(machine\|arena\)\s\+' .. s:name .. '\s*[({]'

function! s:match(group, pattern, options) abort
  execute 'syntax match' a:group '#' .. a:pattern .. '#' a:options
endfunction

function! s:brackets(group, open, close, give_up, options) abort
  execute 'syntax region' a:group 'matchgroup=arenaDelimiter start=#' .. a:open .. '#'
        \ 'end=#' .. a:close .. '# end=#\%(' .. a:give_up .. '\)\@=#' a:options
endfunction

" At the end of a line, a word is a keyword only if it can continue what stands
" before it.
function! s:keyword_before(words, next) abort
  let word = '\%(' .. a:words .. '\)'
  return word .. '\ze' .. s:word_end .. '\%(\s*\%(' .. a:next .. '\)\|'
        \ .. '\%([^[:space:]{};]\s\+' .. word .. '\)\@40<=\s*\%(//\|$\)\)'
endfunction

" The guard or the formula after the keyword `start`. A chain of items ends with
" an operand, so that what follows is read as a statement unless it is an
" operator, whichever line it is on.
function! s:condition(kind, start, prefix, infix, constant) abort
  let group = 'arena' .. a:kind
  let operand = 'contained skipwhite skipempty nextgroup=@' .. group .. 'Operand,' .. group .. 'Comment'
  " A half-typed one stops where the next statement starts.
  let next_statement = '\%(' .. s:name .. '\)\@>\s*\%(->\|[,{]\)\|' .. s:next_declaration
        \ .. '\|\%(initial\|state\|node\|assert\)\s\+\%(\%(' .. a:infix .. '\)' .. s:word_end .. '\)\@!'
        \ .. '\%(' .. s:name .. '\|(\)\&\%(^\s*\)\@80<='
  let Own = {pattern -> '\%(' .. next_statement .. '\)\@!\%(' .. pattern .. '\)'}
  let Word = {words -> Own('\%(' .. words .. '\)' .. s:word_end)}

  call s:match(group .. 'Symbol', Own(s:name), 'contained')
  call s:match(group .. 'Constant', Word(a:constant), 'contained')
  call s:match(group .. 'Prefix', Word(a:prefix), operand)
  call s:match(group .. 'Comment', '//.*', 'transparent contains=arenaComment,arenaDocComment ' .. operand)
  call s:match(group .. 'Keyword', s:keyword_before(a:start, s:name .. '\|('), operand)
  call s:match(group .. 'Infix', s:keyword_before(a:infix, s:name .. '\|('), operand)
  call s:brackets(group .. 'Group', '(', ')', '->\|[{};]\|' .. next_statement,
        \ 'contained contains=@' .. group .. 'Operand,' .. group .. 'Inner,arenaComment,arenaDocComment')
  call s:match(group .. 'Inner', Word(a:infix), 'contained')
  execute 'syntax cluster' group .. 'Operand'
        \ 'contains=' .. join(map(['Symbol', 'Constant', 'Prefix', 'Group'], 'group .. v:val'), ',')

  for [part, look] in items(#{Symbol: 'arenaSymbol', Constant: 'Boolean', Keyword: 'Keyword',
        \ Prefix: 'arenaOperator', Infix: 'arenaOperator', Inner: 'arenaOperator'})
    execute 'highlight default link' group .. part look
  endfor
endfunction

" Where two items start at the same place, the later one wins.

call s:match('arenaDelimiter', '[,;]', '')
call s:match('arenaSymbol', s:name, 'contained')
call s:match('arenaNode', s:name, 'contained')
call s:match('arenaParameter', s:name, 'contained')
let s:list_is_over = '->\|[{};]\|' .. s:next_declaration

" Machines
call s:match('arenaState', s:name, 'contained')
call s:match('arenaStateArrow', '->', 'contained nextgroup=arenaState skipwhite')
call s:match('arenaModifier', 'initial\ze\%(\s\+state' .. s:word_end .. '\|\s*$\)', 'contained')
call s:match('arenaStateKeyword', 'state\ze' .. s:name_or_end, 'contained nextgroup=arenaState skipwhite')
call s:match('arenaSetKeyword', '\%(inputs\|outputs\|emits\|on\)\ze\s*{', 'contained')
call s:match('arenaOtherwiseKeyword', s:keyword_before('otherwise', s:name .. '\|[;}]'), 'contained')
call s:condition('Guard', 'when', 'not', 'and\|or', 'true\|false')
call s:brackets('arenaSet', '{', '}', '->\|[{;]\|' .. s:next_declaration,
      \ 'contained contains=arenaSymbol,@arenaAnywhere')
call s:brackets('arenaMachineBody', '{', '}', s:next_declaration,
      \ 'contained contains=arenaState,arenaStateArrow,arenaModifier,arenaStateKeyword,arenaSetKeyword,arenaSet,'
      \ .. 'arenaOtherwiseKeyword,arenaGuardKeyword,arenaGuardInfix,@arenaAnywhere')
call s:brackets('arenaParameters', '(', ')', s:list_is_over,
      \ 'contained contains=arenaParameter,@arenaAnywhere nextgroup=arenaMachineBody skipwhite skipempty')
call s:match('arenaMachineName', s:name, 'contained nextgroup=arenaParameters,arenaMachineBody skipwhite skipempty')

" Arenas
call s:match('arenaMachine', s:name, 'contained')
call s:match('arenaLinkArrow', '->', 'contained nextgroup=arenaNode skipwhite')
call s:match('arenaComma', ',', 'contained nextgroup=arenaNode skipwhite')
call s:match('arenaColon', ':', 'contained nextgroup=arenaMachine skipwhite')
call s:match('arenaNodeKeyword', 'node\ze' .. s:name_or_end, 'contained nextgroup=arenaNode skipwhite')
call s:match('arenaStartsKeyword', s:keyword_before('starts', s:name), 'contained nextgroup=arenaState skipwhite')
call s:condition('Formula', 'assert', 'not\|always\|never\|eventually\|possibly\|next',
      \ 'and\|or\|implies\|until', 'true\|false\|stuck')
call s:brackets('arenaArguments', '(', ')', s:list_is_over, 'contained contains=arenaSymbol,@arenaAnywhere')
call s:brackets('arenaArenaBody', '{', '}', s:next_declaration,
      \ 'contained contains=arenaNode,arenaLinkArrow,arenaComma,arenaColon,arenaNodeKeyword,arenaArguments,'
      \ .. 'arenaSetKeyword,arenaSet,arenaStartsKeyword,arenaFormulaKeyword,arenaFormulaInfix,@arenaAnywhere')
call s:match('arenaArenaName', s:name, 'contained nextgroup=arenaArenaBody skipwhite skipempty')

" The file
call s:match('arenaStray', s:name, '')
call s:match('arenaPath', '"\%([^"\\]\|\\.\)*"\=', '')
call s:match('arenaImport', 'import' .. s:word_end, '')
call s:match('arenaDeclaration', 'machine' .. s:word_end, 'nextgroup=arenaMachineName skipwhite skipempty')
call s:match('arenaDeclaration', 'arena' .. s:word_end, 'nextgroup=arenaArenaName skipwhite skipempty')
call s:match('arenaComment', '//.*', 'contains=@Spell')
call s:match('arenaDocComment', '////\@!.*', 'contains=@Spell')
syntax cluster arenaAnywhere contains=arenaComment,arenaDocComment,arenaDelimiter

" The nearest declaration says which kind of body a line is in.
syntax sync match arenaSync grouphere arenaMachineBody /^machine\s.*{\s*$/
syntax sync match arenaSync grouphere arenaArenaBody /^arena\s.*{\s*$/
syntax sync minlines=50

highlight default link arenaComment Comment
highlight default link arenaDocComment @comment.documentation
highlight default link arenaImport Include
highlight default link arenaDeclaration Keyword
highlight default link arenaModifier Keyword
highlight default link arenaStateKeyword Keyword
highlight default link arenaSetKeyword Keyword
highlight default link arenaNodeKeyword Keyword
highlight default link arenaOtherwiseKeyword Keyword
highlight default link arenaStartsKeyword Keyword
highlight default link arenaOperator Keyword
highlight default link arenaPath String
highlight default link arenaMachine Type
highlight default link arenaMachineName Type
highlight default link arenaArenaName Structure
highlight default link arenaState Constant
highlight default link arenaNode @variable
highlight default link arenaParameter @variable.parameter
highlight default link arenaSymbol Special
highlight default link arenaStateArrow Operator
highlight default link arenaLinkArrow Operator
highlight default link arenaDelimiter Delimiter
highlight default link arenaComma Delimiter
highlight default link arenaColon Delimiter

let b:current_syntax = 'arena'
