# yaml-language-server: $schema=pipeline.schema.json
# Weekly measles cases in London from 1950, over many epidemics: epiflow run london-measles
# input/london-measles holds a synthetic sample. Give --input a folder with the same two files to fit the real counts.
format: 1
title: Measles in London

sources:
  cases: {kind: counts, file: london.csv, columns: {value: cases}}
  city: {kind: covariates, file: covariates.csv, known_ahead: true}      # term, school_entry, births (a year) and population, by day

cohorts:
  sizes: {all: 3391706}

observations:
  cases: {label: Reported cases, source: cases, arrivals: R}

window:
  start: 1949-12-30

model: models/measles.yaml

fit:
  likelihood: restart       # one mean path cannot follow recurrent epidemics
  starts: 2
  tolerance: 0.1

sample:
  method: laplace

forecast:
  periods: 8
  draws: 200

# How input/london-measles/london.csv was made.
simulate:
  periods: 260
  parameters: {R0: 47.3, amplitude: 0.554, rho: 0.488, psi: 0.116, sigmaSE: 0.0878, s0: 0.0297}

publish: {disease: Measles, place: London}
