# yaml-language-server: $schema=pipeline.schema.json
# The smallest whole pipeline, to copy for an outbreak of your own: epiflow run sir
format: 1
title: SIR on synthetic cases
synthetic: true

sources:
  cases: {kind: counts, file: cases.csv, columns: {value: cases}, publisher: Synthetic}

cohorts:
  sizes: {all: 100000}

observations:
  cases: {source: cases, arrivals: I}

window:
  start: 2024-01-07
  periods: 8

model: models/sir.yaml

# How input/sir was made.
simulate:
  parameters: {beta: 0.3, gamma: 0.2, I0: 150}
