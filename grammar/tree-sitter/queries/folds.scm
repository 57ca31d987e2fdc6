[
  (machine)
  (arena)
  (set)
  (import)+
] @fold
