# yaml-language-server: $schema=pipeline.schema.json
# The synthetic check of Li et al. (2021): infer the chance of infection and the starting state from 20 days of deaths.
#   epiflow run seird
#   epiflow windows seird --periods 4,8,16,20
#   epiflow calibrate seird --set cohorts.sizes.all=10000
# The sample is of a million people. For another population, give the same --set to `simulate`, and to `run` with its --input.
format: 1
title: SEIRD on synthetic deaths
synthetic: true

sources:
  deaths: {kind: counts, file: deaths.csv, columns: {value: deaths}, publisher: Synthetic}

cohorts:
  sizes: {all: 1000000}

observations:
  deaths: {source: deaths, arrivals: D}

window:
  start: 0
  periods: 20

model: models/seird.yaml

forecast:
  periods: 14

# How input/seird was made. The starting state takes its priors' medians; `calibrate` draws it from those priors.
simulate:
  period_days: 1
  parameters: {beta: 0.035}
