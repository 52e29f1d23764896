# yaml-language-server: $schema=pipeline.schema.json
# Testing and quarantine with too few tests, from weekly positive tests and deaths: epiflow run quarantine
format: 1
title: Testing and quarantine on synthetic counts
synthetic: true

sources:
  positives: {kind: counts, file: positives.csv, publisher: Synthetic}
  deaths: {kind: counts, file: deaths.csv, publisher: Synthetic}

cohorts:
  sizes: {young: 800000, old: 200000}

matrices:
  contacts: {values: [[10, 1], [4, 4]]}

observations:
  positives: {label: Positive tests, source: positives, arrivals: Q}
  deaths: {label: Deaths, source: deaths, arrivals: D}

window:
  start: 2024-01-07
  periods: 12

model: models/quarantine.yaml

sample:
  method: laplace

forecast:
  periods: 4

# How input/quarantine was made.
simulate:
  parameters: {beta: 0.033, priority: 150, fatality: [0.002, 0.04], seed: 1500}
