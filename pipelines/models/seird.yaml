# yaml-language-server: $schema=../model.schema.json
# The model of Li et al. (2021), section V, with the priors of their Appendix C. It has one cohort.
# Day 0 is the day on which 0.2% of the population have died, and the state on that day is inferred.
format: 1

classes: {S: Susceptible, E: Exposed, I: Infectious, R: Recovered, D: Dead}

parameters:
  c: 20                             # contacts a day
  gamma_E: 0.35
  gamma_I: 0.25
  f: 0.02                           # the share of infections that are fatal
  dead: 0.002 * N

  # The starting priors are centred on the growing mode at the true rates, scaled to those deaths. So they follow the population.
  true_beta: 0.035
  growth: (sqrt((gamma_E - gamma_I)^2 + 4 * gamma_E * c * true_beta) - gamma_E - gamma_I) / 2
  mode_I: dead * growth / (f * gamma_I)
  mode_E: mode_I * (growth + gamma_I) / gamma_E
  mode_S: N - mode_E - mode_I - dead / f

  beta: {label: Chance of infection, unit: per contact, prior: normal, mean: 0.028, sd: mean / 2, bounds: [1e-4, 0.14]}
  S0: {label: Susceptible on day 0, unit: people, prior: normal, mean: mode_S, sd: mode_E / 3, bounds: [mean / 10, N]}
  E0: {label: Exposed on day 0, unit: people, prior: normal, mean: mode_E, sd: mean / 3, bounds: [mean / 10, mean * 10]}
  I0: {label: Infectious on day 0, unit: people, prior: normal, mean: mode_I, sd: mean / 3, bounds: [mean / 10, mean * 10]}

transitions:
  - {from: S, to: E, infection: {susceptibility: c * beta, by: {I: 1}}}
  - {from: E, to: I, rate: gamma_E}
  - {from: I, to: R, rate: (1 - f) * gamma_I}
  - {from: I, to: D, rate: f * gamma_I}

initial:
  rest: R
  values: {S: S0, E: E0, I: I0, D: dead}
