# A bootstrap is a simulation too, and the limits of its interval have Monte Carlo error.
title: Bootstrap percentile interval for an odds ratio

results: results/*.csv

columns:
  replicate: resample

script: { file: simulate.py, variable: N_RESAMPLES }

# The upper limit lies in a long tail, and needs far more resamples for the same precision.
measures:
  lower limit: { of: "quantile(odds_ratio, 0.025)", target: 0.01 }
  upper limit: { of: "quantile(odds_ratio, 0.975)", target: 0.05 }
