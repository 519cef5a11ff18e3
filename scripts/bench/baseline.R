# The sums behind the benchmark study's measures, in data.table on every core. Usage: Rscript baseline.R FILE
suppressMessages(library(data.table))
setDTthreads(0)
results <- fread(commandArgs(trailingOnly = TRUE))
critical <- qnorm(0.975)
# Each data set has four rows with the reference method first, which spares data.table a join.
results[, reference := rep(estimate[seq(1, .N, by = 4)], each = 4)]
sums <- results[, {
  squared_error <- (estimate - 0.5)^2
  variance <- se^2
  list(
    .N, mean(estimate), sd(estimate), cor(estimate, reference), mean(squared_error), sd(squared_error),
    mean(variance), var(variance), mean(squared_error <= critical^2 * variance), mean(abs(estimate) >= critical * se)
  )
}, by = list(n, rho, method)]
stopifnot(sum(sums$N) == nrow(results))
