# yaml-language-server: $schema=../model.schema.json
# COVID-19 deaths in any age cohorts, for a window that rolls forward: it can start at any point of the epidemic, and has no dates.
# Its walks are states of the filter, so it has the same few parameters however long the window is.
# The pipeline supplies age cohorts, a matrix named contacts, a mobility source named mobility and a series named deaths.
format: 1

classes:
  S: Susceptible
  E: Exposed
  I: Infectious
  H1: Fatally ill, first stage
  H2: Fatally ill, last stage
  R: Immune
  D: Dead

parameters:
  beta: {label: Infectiousness, unit: per contact, prior: lognormal, mean: 0.1, sd: 0.03}
  response: {label: Fall in log contacts for a fall in mobility, prior: normal, mean: 2, sd: 0.5}
  response_by_age: {label: Change in the log of that response over 40 years of age, prior: normal, mean: 0, sd: 0.5}
  rebound: {label: Effect of regained mobility against lost mobility, unit: ratio, prior: lognormal, mean: 0.4, sd: 0.2}
  stage_days: {label: Length of each stage of fatal illness, unit: days, prior: lognormal, mean: 7, sd: 1}
  # Contact surveys miss care homes and hospitals, where the oldest are most often infected.
  care: {label: Log of the extra exposure at age 90, prior: normal, mean: 0.7, sd: 0.5}
  noise: {label: Weekly noise in each age group, unit: share of the count, prior: lognormal, mean: 0.03, sd: 0.02}
  shared_noise: {label: Weekly noise in all age groups at once, unit: share of the count, prior: lognormal, mean: 0.03, sd: 0.02}
  drift_sd: {label: Weekly change in log contacts beyond what mobility explains, prior: lognormal, mean: 0.08, sd: 0.025}
  # These two act only on a window that starts in an established epidemic. Deaths say little about either.
  immune: {label: Immune at the start, unit: share of the population, prior: lognormal, mean: 0.2, sd: 0.12, bounds: [0, 0.8]}
  protection: {label: Fall in fatality from vaccines and past infection, unit: log odds, prior: normal, mean: 0.5, sd: 0.5}

  # Deaths alone cannot tell these apart from transmission. They give six days between generations.
  latent_days: 3
  infectious_days: 3

walks:
  drift: {label: Log contacts beyond what mobility explains, state: true, sd: drift_sd, reverts_in: 90}
  fatality_drift: {label: Log odds of death, state: true, sd: 0.1}
  age_drift: {label: Log odds of death over 20 years of age, state: true, sd: 0.05}
  frailty: {label: Fatality above the usual for the age, state: true, per: cohort, start_sd: 0.3, sd: 0.02}

formulas:
  # 0 for a new epidemic, and 1 where at least one person in a million died in the week before the window.
  established: min(1, 1e6 * total(deaths_at_start) / total(N)) ^ 2
  outings: (mobility_retail_and_recreation + mobility_transit_stations + mobility_workplaces) / 3
  fewest_outings: (mobility_retail_and_recreation_lowest + mobility_transit_stations_lowest + mobility_workplaces_lowest) / 3
  # People who go out again keep some of their caution, so regained mobility counts for less than lost mobility did.
  exposure: fewest_outings + rebound * (outings - fewest_outings)
  activity: exp((response * exp(response_by_age * (mean_age - 40) / 40) * exposure + drift) / 2)
  susceptibility: beta * exp(care * ramp(mean_age, 65, 90))
  # The usual fatality of a first infection is about 0.4% at 55, and rises tenfold every 19 years.
  usual_fatality: -12.1 + 0.12 * mean_age - established * protection
  fatality: logistic(usual_fatality + frailty + fatality_drift + age_drift * ((mean_age - 75) / 20))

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
  from_counts: true
  values: {R: established * immune * N}

reporting:
  deaths:
    noise: noise
    shared_noise: shared_noise
    least_variance: 0.5
    # This acts only on deaths counted by registration.
    holiday_delay: 0.1
