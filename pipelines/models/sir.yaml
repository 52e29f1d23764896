# yaml-language-server: $schema=../model.schema.json
# Susceptible, infectious, recovered: the smallest epidemic model. Everyone mixes at random.
format: 1

classes: {S: Susceptible, I: Infectious, R: Recovered}

parameters:
  beta: {label: Infection rate, unit: per day, prior: lognormal, mean: 0.35, sd: 0.15}
  gamma: {label: Recovery rate, unit: per day, prior: lognormal, mean: 0.25, sd: 0.08}
  I0: {label: Infectious on day 0, unit: people, prior: lognormal, mean: 200, sd: 150}

transitions:
  - {from: S, to: I, infection: {susceptibility: beta, by: {I: 1}}}
  - {from: I, to: R, rate: gamma}

initial:
  rest: S
  values: {I: I0}
