# Usage: boolnet_steps.R FILE...
# For each Boolean network, prints a line with its genes, and one with the next state of each state,
# where the first gene changes slowest. Beside the file it saves SBML in which the first gene is
# knocked out and the second is held on. A warning of BoolNet's is an error.
suppressMessages(library(BoolNet))
options(warn = 2)

for (file in commandArgs(trailingOnly = TRUE)) {
  network <- loadNetwork(file)
  states <- rev(expand.grid(rep(list(0:1), length(network$genes))))
  following <- apply(states, 1, function(state) paste(stateTransition(network, state), collapse = ""))
  cat(network$genes, "\n")
  cat(following, "\n")
  toSBML(fixGenes(network, 1:2, 0:1), paste0(file, ".sbml"))
}
