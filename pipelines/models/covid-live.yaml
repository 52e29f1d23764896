# yaml-language-server: $schema=../model.schema.json
# COVID-19 deaths in any age cohorts, for a window that keeps growing: it has no dates and no lockdown written into it.
# The pipeline supplies age cohorts, a matrix named contacts, a mobility source named mobility and a series named deaths.
format: 1

classes:
  S: Susceptible
  E: Exposed
  I: Infectious
  H1: Fatally ill, first stage
  H2: Fatally ill, last stage
  R: Recovered
  D: Dead

parameters:
  beta: {label: Infectiousness, unit: per contact, prior: lognormal, mean: 0.1, sd: 0.03}
  kappa: {label: Infected at the start, unit: share of the population, prior: lognormal, mean: 0.002, sd: 0.004}
  response: {label: Fall in log contacts for a fall in mobility, prior: normal, mean: 2, sd: 0.5}
  response_by_age: {label: Change in the log of that response over 40 years of age, prior: normal, mean: 0, sd: 0.5}
  rebound: {label: Effect of regained mobility against lost mobility, unit: ratio, prior: lognormal, mean: 0.4, sd: 0.2}
  stage_days: {label: Length of each stage of fatal illness, unit: days, prior: lognormal, mean: 7, sd: 1}
  frailty: {label: Fatality above the usual for the age, unit: log odds, prior: normal, mean: 0, sd: 0.3, per: cohort}
  # Contact surveys miss care homes and hospitals, where the oldest are most often infected.
  care: {label: Log of the extra exposure at age 90, prior: normal, mean: 0.7, sd: 0.5}
  noise: {label: Weekly noise in each age group, unit: share of the count, prior: lognormal, mean: 0.03, sd: 0.02}
  shared_noise: {label: Weekly noise in all age groups at once, unit: share of the count, prior: lognormal, mean: 0.03, sd: 0.02}

  # Deaths alone cannot tell these apart from transmission. They give six days between generations.
  latent_days: 3
  infectious_days: 3

walks:
  drift: {label: Log contacts beyond what mobility explains, sd: 0.07, every: 14}
  fatality_drift: {label: Log odds of death, sd: 0.05, every: 28}
  age_drift: {label: Log odds of death over 20 years of age, sd: 0.05, every: 28}
  # After its last report mobility is held level, and this is the doubt about that.
  unseen_mobility: {label: Mobility after its last report, sd: 0.03, every: 14, from: mobility_last_day}

formulas:
  outings: (mobility_retail_and_recreation + mobility_transit_stations + mobility_workplaces) / 3 + unseen_mobility
  fewest_outings: (mobility_retail_and_recreation_lowest + mobility_transit_stations_lowest + mobility_workplaces_lowest) / 3
  # People who go out again keep some of their caution, so regained mobility counts for less than lost mobility did.
  exposure: fewest_outings + rebound * (outings - fewest_outings)
  activity: exp((response * exp(response_by_age * (mean_age - 40) / 40) * exposure + drift) / 2)
  susceptibility: beta * exp(care * ramp(mean_age, 65, 90))
  # The usual fatality of an infection is about 0.4% at 55, and rises tenfold every 19 years.
  fatality: logistic(-12.1 + 0.12 * mean_age + frailty + fatality_drift + age_drift * (mean_age - 75) / 20)

contacts:
  all: {matrix: contacts, activity: activity}

transitions:
  - {from: S, to: E, infection: {susceptibility: susceptibility, by: {I: 1}}}
  - {from: E, to: I, rate: 1 / latent_days}
  - {from: I, to: R, rate: (1 - fatality) / infectious_days}
  - {from: I, to: H1, rate: fatality / infectious_days}
  - {from: H1, to: H2, rate: 1 / stage_days}
  - {from: H2, to: D, rate: 1 / stage_days}

initial:
  rest: S
  mode: {size: kappa * total(N), over: [E, I]}
  values: {D: deaths_at_start}

reporting:
  deaths:
    noise: noise
    shared_noise: shared_noise
    least_variance: 0.5
    # This acts only on deaths counted by registration.
    holiday_delay: 0.1
