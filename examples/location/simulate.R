# Appends replicates to results/replicates.csv. Run it from this folder: Rscript simulate.R
nsim <- 5000L
n <- 15

# Both have variance 1. The difference of two exponential draws is a Laplace draw.
distributions <- list(
  normal = function() rnorm(n),
  laplace = function() (rexp(n) - rexp(n)) / sqrt(2)
)

path <- "results/replicates.csv"
if (!file.exists(path)) {
  dir.create("results", showWarnings = FALSE)
  writeLines("replicate,distribution,n,mean,trimmed,median", path)
}

# `simlens run` names each batch in these variables. Without them, go on after the rows that are there.
first <- as.integer(Sys.getenv("SIMLENS_FIRST", max(0, read.csv(path)$replicate) + 1))
count <- as.integer(Sys.getenv("SIMLENS_COUNT", nsim))

# Each replicate has a stream of its own, so it comes out the same in any batch.
RNGkind("L'Ecuyer-CMRG")
set.seed(15)
stream <- .Random.seed
for (skipped in seq_len(first - 1)) stream <- parallel::nextRNGStream(stream)

for (replicate in seq(first, length.out = count)) {
  .Random.seed <- stream <- parallel::nextRNGStream(stream)
  for (name in names(distributions)) {
    x <- distributions[[name]]()
    row <- paste(replicate, name, n, mean(x), mean(x, trim = 0.2), median(x), sep = ",")
    cat(row, "\n", sep = "", file = path, append = TRUE)
  }
}
