# yaml-language-server: $schema=pipeline.schema.json
# Weekly hospital admissions with COVID-19 in every US state and the nation, with a submission to the COVID-19 Forecast Hub.
# 'epiflow fetch us-covid' downloads the files. Before submitting, put your own team's name under 'publish'.
format: 1
title: COVID-19 admissions in the United States

sources:
  admissions:
    kind: counts
    file: "time-series.*"
    columns: {place: location, as_of: as_of}
    filters: {target: wk inc covid hosp}
    cumulative: false
    due: {every: weekly, grace: 7}
    publisher: CDC, National Healthcare Safety Network
    url: https://raw.githubusercontent.com/CDCgov/covid19-forecast-hub/main/target-data/time-series.parquet
  locations:
    kind: regions
    file: locations.csv
    url: https://raw.githubusercontent.com/cdcepi/FluSight-forecast-hub/main/auxiliary-data/locations.csv

regions: {source: locations, total: US}

observations:
  admissions: {source: admissions, label: Hospital admissions}

disease: covid-19
outcome: admissions

forecast: {periods: 4}

publish:
  place: the United States
  team: epiflow
  model: covid
  target: wk inc covid hosp
  hub: {round_days: 7, horizons: [0, 1, 2, 3]}
