" The buffer that :ArenaWitness shows.

if exists('b:current_syntax')
  finish
endif

syntax match arenawitnessHeader /^ \+Step .*/
syntax match arenawitnessTitle /\%1l.*/

highlight default link arenawitnessHeader Label
highlight default link arenawitnessTitle Title

let b:current_syntax = 'arenawitness'
