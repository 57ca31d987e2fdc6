# Usage: Rscript attractors.R FILE
# Prints the seconds that BoolNet takes to read a network and find its attractors with the inputs
# off, and then their sizes. Starting R and loading the package are not counted.
suppressMessages(library(BoolNet))

start <- Sys.time()
network <- suppressWarnings(loadNetwork(commandArgs(trailingOnly = TRUE)[1]))
rules <- vapply(network$interactions, function(interaction) interaction$expression, "")
inputs <- which(gsub("[() ]", "", rules) == network$genes)
if (length(inputs) > 0) {
  network <- fixGenes(network, inputs, 0)
}
found <- getAttractors(network, method = "sat.exhaustive")$attractors
cat(as.numeric(Sys.time() - start, units = "secs"), "\n")
cat(vapply(found, function(attractor) ncol(attractor$involvedStates), 0), "\n")
