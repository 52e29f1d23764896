# yaml-language-server: $schema=pipeline.schema.json
# A made-up epidemic in a made-up country, to try EpiFlow on: epiflow run demo
# It asks whether activity stayed level after the lockdown, or crept back. The deaths were drawn from the second.
format: 1
title: Demonstration on synthetic data
synthetic: true
seed: 1

sources:
  deaths: {kind: deaths, file: deaths.xlsx, basis: occurrences, publisher: Synthetic}
  population: {kind: population, file: population.csv, publisher: Synthetic}
  contacts: {kind: contacts, file: contacts.csv, publisher: Synthetic}
  mobility: {kind: mobility, file: mobility.csv, region: ZZ, publisher: Synthetic}

cohorts:
  population: population
  ages: [0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75]

matrices:
  contacts: {source: contacts}

observations:
  deaths: {label: Deaths, source: deaths, arrivals: D}

window:
  start: 2020-03-06
  periods: 9

model: models/covid-ages.yaml

variants:
  step:
    description: Activity stays level after lockdown
    contacts: {all: {matrix: contacts}}
  easing:
    description: Activity creeps back after lockdown
    contacts: {all: {matrix: contacts}}
    parameters:
      easing: {label: Lost activity regained by day 70, unit: share, prior: normal, mean: 0.2, sd: 0.1, bounds: [0.05, 0.5]}

forecast:
  periods: 3

# How input/demo/deaths.xlsx was made. Parameters that are not listed take their priors' medians.
simulate:
  variant: easing
  parameters:
    t_lock: 16
    a_final: 0.22
    easing: 0.3

publish: {disease: A made-up fever, place: a made-up country}
