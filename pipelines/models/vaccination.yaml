# yaml-language-server: $schema=../model.schema.json
# An epidemic during a vaccination campaign, in two cohorts: the young, then the old.
# The vaccine lowers the chance of infection at each contact. Its protection wanes, and so does that from infection.
format: 1

classes: {S: Susceptible, V: Vaccinated, E: Exposed, I: Infectious, H: In hospital, R: Recovered}

parameters:
  beta: {label: Chance of infection, unit: per contact, prior: lognormal, mean: 0.04, sd: 0.015}
  efficacy: {label: Vaccine efficacy, unit: share, prior: uniform, bounds: [0, 1]}
  severity: {label: Infections admitted to hospital, unit: share, prior: lognormal, mean: [0.01, 0.06], sd: mean / 2, bounds: [0, 1]}
  seed: {label: Exposed and infectious on day 0, unit: people, prior: lognormal, mean: 2000, sd: 1500}
  gamma_E: 1 / 3
  gamma_I: 1 / 4
  gamma_H: 1 / 8
  covered: [0.1, 0.3]               # the share vaccinated on day 0
  uptake: [0.005, 0.03]             # per day, at the campaign's full pace
  vaccine_waning: 1 / 180
  immune_waning: 1 / 365

formulas:
  campaign: ramp(t, 14, 28)

contacts:
  all: {matrix: contacts}

transitions:
  - {from: S, to: V, rate: uptake * campaign}
  - {from: V, to: S, rate: vaccine_waning}
  - {from: S, to: E, infection: {susceptibility: beta, by: {I: 1}}}
  - {from: V, to: E, infection: {susceptibility: (1 - efficacy) * beta, by: {I: 1}}}
  - {from: E, to: I, rate: gamma_E}
  - {from: I, to: H, rate: severity * gamma_I}
  - {from: I, to: R, rate: (1 - severity) * gamma_I}
  - {from: H, to: R, rate: gamma_H}
  - {from: R, to: S, rate: immune_waning}

initial:
  rest: S
  values: {V: covered * N, E: 0.5 * seed * N / total(N), I: 0.5 * seed * N / total(N)}
