" The buffer that :ArenaWitness shows.

if exists('b:current_syntax')
  finish
endif

syntax match arenawitnessSet /{[^}]*}/
syntax match arenawitnessTitle /\%1l.*/

highlight default link arenawitnessSet Special
highlight default link arenawitnessTitle Title

let b:current_syntax = 'arenawitness'
