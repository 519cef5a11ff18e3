# The design of Koehler, Brown and Haneuse (2009):
# 30 exposed and 70 unexposed people, with logit P(Y = 1) = -1 + log(2) X.
title: Log odds ratio in a logistic regression

# Simlens follows these files as simulate.mjs appends to them.
results: results/*.csv

columns:
  replicate: replicate
  estimate: log_or
  se: se

truth: log(2)

# A target is the largest Monte Carlo error that you accept. A measure is underlined
# until it has enough replicates. Change a target and see how many it would take.
measures:
  relative_bias: { target: 1% } # percent bias
  coverage: { target: 0.4% } # of the 95% Wald interval
  power: { target: 1% } # to reject an odds ratio of 1
