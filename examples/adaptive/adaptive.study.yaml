# Run until the answer is known to two decimals:
#   simlens run adaptive.study.yaml -- node simulate.mjs
title: The mean of 100 exponential draws

results: results/*.csv

columns:
  replicate: replicate
  estimate: mean

# Three standard errors within 0.01. Each mean has an SD of 1, so that takes (3 / 0.01)² = 90,000 replicates.
measures:
  mean: { target: { half_width: 0.01, level: 99.73% } }
