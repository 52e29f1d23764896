# yaml-language-server: $schema=../model.schema.json
# An epidemic in two cohorts, the young and then the old, in which a fixed number of tests a day is shared out by priority.
# Infectious people who test positive go into quarantine. As the epidemic grows, each is less likely to get a test.
format: 1

classes: {S: Susceptible, E: Exposed, I: Infectious, Q: In quarantine, R: Recovered, D: Dead}

parameters:
  beta: {label: Chance of infection, unit: per contact, prior: lognormal, mean: 0.04, sd: 0.015}
  priority: {label: Claim on tests of an infectious person against anyone else, unit: ratio, prior: lognormal, mean: 100, sd: 100}
  fatality: {label: Infections that end in death, unit: share, prior: lognormal, mean: [0.003, 0.03], sd: mean / 2, bounds: [0, 1]}
  seed: {label: Exposed and infectious on day 0, unit: people, prior: lognormal, mean: 2000, sd: 1500}
  gamma_E: 1 / 3
  gamma_I: 1 / 5
  by_age: [1, 3]                    # the old have three times the claim of the young
  sensitivity: 0.8

formulas:
  tests: 500 + 2500 * ramp(t, 21, 56)                       # a day, in all cohorts together
  claims: total(by_age * (S + E + R + priority * I))        # a class's name is its size now
  testing: tests * by_age * priority / claims               # tests a day for each infectious person

contacts:
  all: {matrix: contacts}

transitions:
  - {from: S, to: E, infection: {susceptibility: beta, by: {I: 1}}}
  - {from: E, to: I, rate: gamma_E}
  - {from: I, to: Q, rate: sensitivity * testing}
  - {from: I, to: R, rate: (1 - fatality) * gamma_I}
  - {from: I, to: D, rate: fatality * gamma_I}
  - {from: Q, to: R, rate: (1 - fatality) * gamma_I}
  - {from: Q, to: D, rate: fatality * gamma_I}

initial:
  rest: S
  values: {E: 0.5 * seed * N / total(N), I: 0.5 * seed * N / total(N)}
