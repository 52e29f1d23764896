# yaml-language-server: $schema=../model.schema.json
# COVID-19 in sixteen age cohorts (0-4 to 70-74, and 75+) through one lockdown, after Li et al. (2021),
# "Efficient Bayesian inference of fully stochastic epidemiological models with applications to COVID-19".
# Time is in days from the start of the window. The pipeline supplies a contact matrix and a series named deaths.
format: 1

classes:
  S: Susceptible
  E: Exposed
  A: Infectious, before symptoms
  I1: Infectious, first stage
  I2: Ill, second stage
  I3: Ill, last stage
  R: Recovered
  D: Dead

parameters:
  beta:
    label: Susceptibility
    unit: per contact
    prior: lognormal
    per: cohort
    mean: [0.04, 0.04, 0.04, 0.06, 0.08, 0.1, 0.12, 0.14, 0.16, 0.18, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2]
    sd: mean / 2
    bounds: [mean / 10, mean * 10]
  nu_late:
    label: Infectiousness in the later stages
    unit: share of the early value
    prior: lognormal
    mean: 0.1
    sd: 0.025
    bounds: [0.01, 1]

  gamma_E: &rate
    label: Rate of becoming infectious
    unit: per day
    prior: normal
    mean: 1 / 3
    sd: mean / 10
    bounds: [0.6 * mean, 1.4 * mean]
  gamma_A: {<<: *rate, mean: 1 / 2.5, label: Rate of reaching the first stage}
  gamma_1: {<<: *rate, mean: 1 / 3, label: Rate of leaving the first stage}
  gamma_2: {<<: *rate, mean: 1 / 7.25, label: Rate of leaving the second stage}
  gamma_3: {<<: *rate, mean: 1 / 7.25, label: Rate of leaving the last stage}

  a_final:
    label: Activity in lockdown
    unit: share of normal
    prior: lognormal
    per: cohort
    mean: 0.2
    sd: 0.1
    bounds: [0.002, 2]
  t_lock: {label: Middle of the fall in activity, unit: days from the start, prior: normal, mean: 17, sd: 1, bounds: [1, 30]}
  w_lock: {label: Length of the fall in activity, unit: days, prior: normal, mean: 12, sd: 1, bounds: [0.1, 20]}
  # The share of the lost activity that has come back by day 70. A variant can give it a prior.
  easing: 0

  kappa:
    label: Size of the epidemic at the start
    unit: share of the population
    prior: lognormal
    mean: 5e-4
    sd: 2.5e-4
    bounds: [5e-6, 0.05]
  seed_E: &seed
    label: Aged 75+ and exposed at the start
    unit: people
    prior: lognormal
    mean: 2000
    sd: mean / 2
    bounds: [mean / 10, mean * 10]
  seed_A: {<<: *seed, mean: 1200, label: Aged 75+ and before symptoms at the start}
  seed_I1: {<<: *seed, mean: 300, label: Aged 75+ and in the first stage at the start}
  seed_I2: {<<: *seed, mean: 60, label: Aged 75+ and in the second stage at the start}
  seed_I3: {<<: *seed, mean: 40, label: Aged 75+ and in the last stage at the start}

  # Fixed by cohort, as Li et al. estimated them from Italian surveillance data (Riccardo et al. 2020):
  # the share of infections that stay mild, and the share of the others that are fatal.
  alpha: [
    0.41252774, 0.51985922, 0.56484453, 0.5171226, 0.45909986, 0.41789711, 0.39351434, 0.3609665,
    0.32025358, 0.28422119, 0.25286934, 0.21460018, 0.16941369, 0.13699457, 0.11734282, 0.12898587]
  cfr: [
    0.00017314, 0.00025375, 0.00037189, 0.00054504, 0.00079881, 0.00117073, 0.00171581, 0.00251468,
    0.00368548, 0.00540141, 0.00791625, 0.01160198, 0.01700374, 0.02492051, 0.03652325, 0.07315813]

formulas:
  lock_start: t_lock - w_lock / 2
  lock_end: t_lock + w_lock / 2
  eased: easing * max(0, t - lock_end) / (70 - lock_end)
  activity: 1 - (1 - a_final) * (ramp(t, lock_start, lock_end) - eased)

contacts:
  all: {activity: activity}

transitions:
  - {from: S, to: E, infection: {susceptibility: beta, by: {A: 1, I1: 1, I2: nu_late, I3: nu_late}}}
  - {from: E, to: A, rate: gamma_E}
  - {from: A, to: I1, rate: gamma_A}
  - {from: I1, to: R, rate: alpha * gamma_1}
  - {from: I1, to: I2, rate: (1 - alpha) * gamma_1}
  - {from: I2, to: I3, rate: gamma_2}
  - {from: I3, to: R, rate: (1 - cfr) * gamma_3}
  - {from: I3, to: D, rate: cfr * gamma_3}

# The epidemic starts on its fastest-growing mode, except in the oldest cohort, which it may have reached late.
initial:
  rest: S
  mode: {size: kappa * total(N), over: [S, E, A, I1, I2, I3, D]}
  values:
    E[75+]: seed_E
    A[75+]: seed_A
    I1[75+]: seed_I1
    I2[75+]: seed_I2
    I3[75+]: seed_I3
    D: deaths_at_start
