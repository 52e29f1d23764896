# Made-up deaths. Release 1.0's scheduler was stopped while it sampled this.
format: 1
title: A tiny study
synthetic: true
sources:
  deaths: {kind: deaths, file: deaths.csv}
cohorts: {sizes: {0+: 200000}}
observations:
  deaths: {source: deaths, arrivals: D}
window: {start: 2020-03-06, periods: 5}
model:
  classes: [S, I, R, D]
  parameters:
    beta: {prior: lognormal, mean: 0.3, sd: 0.1}
    I0: {prior: lognormal, mean: 200, sd: 100}
    gamma: 0.2
  transitions:
    - {from: S, to: I, infection: {susceptibility: beta, by: {I: 1}}}
    - {from: I, to: R, rate: 0.95 * gamma}
    - {from: I, to: D, rate: 0.05 * gamma}
  initial: {rest: S, values: {I: I0}}
sample: {min_ess: 600, max_rhat: 1.1}
forecast: {periods: 1, draws: 20}
variants:
  fast:
  slow: {parameters: {gamma: 0.15}}
