# yaml-language-server: $schema=pipeline.schema.json
# How well a vaccine works, from weekly infections by vaccination status and a fortnightly count of patients: epiflow run vaccination
format: 1
title: Vaccination on synthetic infections
synthetic: true

sources:
  unvaccinated: {kind: counts, file: unvaccinated.csv, columns: {value: infections}, publisher: Synthetic}
  vaccinated: {kind: counts, file: vaccinated.csv, columns: {value: infections}, publisher: Synthetic}
  patients: {kind: counts, file: patients.csv, columns: {value: patients}, publisher: Synthetic}

cohorts:
  sizes: {young: 800000, old: 200000}

matrices:
  contacts: {values: [[10, 1], [4, 4]]}

observations:
  unvaccinated: {label: Infections among the unvaccinated, source: unvaccinated, arrivals: E, from: S}
  vaccinated: {label: Infections among the vaccinated, source: vaccinated, arrivals: E, from: V}
  patients: {label: Patients in hospital, source: patients, level: H, period: 14}

window:
  start: 2024-01-07
  periods: 10

model: models/vaccination.yaml

forecast:
  periods: 4

# How input/vaccination was made.
simulate:
  parameters: {beta: 0.042, efficacy: 0.7, severity: [0.008, 0.08], seed: 2500}
