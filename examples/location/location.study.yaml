# Which estimate of location is best in a sample of 15? It depends on the tails.
title: Mean, trimmed mean and median

results: results/*.csv

# A wide file: each method has a column of its own.
columns:
  replicate: replicate
  scenario: [distribution, n]
  estimate: [mean, trimmed, median]

truth: 0

# The planned number of replicates is read from the script, and underlined there if it is too small.
script: { file: simulate.R, variable: nsim }

measures:
  bias: { target: 0.005 }
  # No formula gives these an MCE, so Simlens takes the jackknife.
  n times variance: { of: n * var(estimate), target: 0.03 }
  # The methods saw the same samples, and the ratio's MCE allows for that.
  variance ratio: { of: variance, compare: ratio, target: { relative: 2% } }
