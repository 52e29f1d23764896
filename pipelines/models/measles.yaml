# yaml-language-server: $schema=../model.schema.json
# Measles before vaccination, after He, Ionides and King (2010), with no exponent on the infectious people.
# The pipeline supplies a series named cases, and covariates named city: term, school_entry, births and population.
format: 1

classes: {S: Susceptible, E: Exposed, I: Infectious, R: Recovered}

parameters:
  R0: {label: Basic reproduction number, prior: lognormal, mean: 40, sd: 25}
  amplitude: {label: Fall in transmission outside school terms, unit: share, prior: uniform, bounds: [0, 1]}
  rho: {label: Cases reported, unit: share, prior: uniform, bounds: [0.05, 1]}
  psi: {label: Weekly noise in reporting, unit: share of the count, prior: lognormal, mean: 0.15, sd: 0.15}
  sigmaSE: {label: Noise in transmission, unit: root years, prior: lognormal, mean: 0.1, sd: 0.1}
  s0: {label: Susceptible on day 0, unit: share of the population, prior: lognormal, mean: 0.04, sd: 0.025, bounds: [0, 0.5]}

  year: 365.25
  sigma: 28.9 / 365.25              # a day
  gamma: 30.4 / 365.25
  mu: 0.02 / 365.25
  visitors: 2.9                     # infectious people from elsewhere
  entering: 0.557                   # the share of children who first mix on the day of school entry
  in_term: 0.7589                   # the share of the year that is term time

formulas:
  beta: R0 * gamma * (1 - amplitude + amplitude * city_term / in_term)

transitions:
  - {to: S, rate: city_births * ((1 - entering) / year + entering * city_school_entry)}
  - {from: S, to: E, infection: {susceptibility: beta * N / city_population, by: {I: 1}, shared_noise: sigmaSE * sqrt(year)}}
  - {from: S, to: E, rate: beta * visitors / city_population}
  - {from: E, to: I, rate: sigma}
  - {from: I, to: R, rate: gamma}
  - {from: S, rate: mu}
  - {from: E, rate: mu}
  - {from: I, rate: mu}
  - {from: R, rate: mu}

initial:
  rest: R
  values: {S: s0 * N, E: 5.17e-5 * N, I: 5.14e-5 * N}

reporting:
  cases: {ascertainment: rho, noise: psi, least_variance: 0.5}
