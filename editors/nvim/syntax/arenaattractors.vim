" The buffer that :ArenaAttractors shows.

if exists('b:current_syntax')
  finish
endif

syntax match arenaattractorsOn /●/
syntax match arenaattractorsOff /·/
syntax match arenaattractorsTitle /\%1l.*/

highlight default link arenaattractorsOn Special
highlight default link arenaattractorsOff Comment
highlight default link arenaattractorsTitle Title

let b:current_syntax = 'arenaattractors'
