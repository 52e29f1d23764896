# yaml-language-server: $schema=pipeline.schema.json
# Weekly COVID-19 deaths in European countries, helped by their cases, with a submission to the European COVID-19 Forecast Hub.
# The hub has closed. Its counts are in the history of github.com/european-modelling-hubs/covid19-forecast-hub-europe_archive, by day;
# this pipeline reads them summed to weeks, with the columns as_of, target, target_end_date, location and observation.
format: 1
title: COVID-19 deaths in Europe

sources:
  deaths:
    kind: counts
    file: "time-series.*"
    columns: {place: location, as_of: as_of}
    filters: {target: inc death}
    cumulative: false
    publisher: JHU CSSE
    licence: CC BY 4.0
  cases:
    kind: counts
    file: "time-series.*"
    columns: {place: location, as_of: as_of}
    filters: {target: inc case}
    cumulative: false
    publisher: JHU CSSE
    licence: CC BY 4.0
  locations:
    kind: regions
    file: locations.csv
    url: https://raw.githubusercontent.com/european-modelling-hubs/covid19-forecast-hub-europe/main/data-locations/locations_eu.csv

regions: {source: locations, total: false}

observations:
  deaths: {source: deaths, label: Deaths}

disease: covid-19
outcome: deaths
leading: cases

forecast: {periods: 4}

publish:
  place: Europe
  team: epiflow
  model: deaths
  target: inc death
  hub: {layout: legacy, round_days: 2, horizons: [1, 2, 3, 4]}
