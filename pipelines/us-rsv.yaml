# yaml-language-server: $schema=pipeline.schema.json
# Weekly hospital admissions with RSV in every US state and the nation, with a submission to the RSV Forecast Hub.
# 'epiflow fetch us-rsv' downloads the files. Before submitting, put your own team's name under 'publish'.
format: 1
title: RSV admissions in the United States

sources:
  admissions:
    kind: counts
    file: "time-series.*"
    columns: {place: location, as_of: as_of}
    filters: {target: wk inc rsv hosp}
    cumulative: false
    due: {every: weekly, grace: 7}
    publisher: CDC, National Healthcare Safety Network
    url: https://raw.githubusercontent.com/CDCgov/rsv-forecast-hub/main/target-data/time-series.parquet
  locations:
    kind: regions
    file: locations.csv
    url: https://raw.githubusercontent.com/cdcepi/FluSight-forecast-hub/main/auxiliary-data/locations.csv

regions: {source: locations, total: US}

observations:
  admissions: {source: admissions, label: Hospital admissions}

disease: rsv
outcome: admissions

forecast: {periods: 4}

publish:
  place: the United States
  team: epiflow
  model: rsv
  target: wk inc rsv hosp
  hub: {round_days: 7, horizons: [0, 1, 2, 3]}
