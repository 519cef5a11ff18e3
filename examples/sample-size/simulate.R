# Runs one task: some replicates of one scenario. From this folder:
#   simlens run sample-size.study.yaml --jobs 2 Rscript simulate.R "{distribution}" "{n}"
arguments <- commandArgs(trailingOnly = TRUE)
distribution <- arguments[1]
n <- as.integer(arguments[2])

first <- as.integer(Sys.getenv("SIMLENS_FIRST"))
count <- as.integer(Sys.getenv("SIMLENS_COUNT"))
set.seed(as.integer(Sys.getenv("SIMLENS_SEED")))

# Both have a mean of 1 and a variance of 1.
draw <- switch(distribution, normal = function() rnorm(n, mean = 1), exponential = function() rexp(n))
samples <- replicate(count, draw())

results <- data.frame(
  replicate = seq(first, length.out = count),
  distribution,
  n,
  mean = colMeans(samples),
  se = apply(samples, 2, sd) / sqrt(n)
)
write.csv(results, Sys.getenv("SIMLENS_OUTPUT"), row.names = FALSE)
