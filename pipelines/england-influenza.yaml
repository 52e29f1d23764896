# yaml-language-server: $schema=pipeline.schema.json
# The weekly rate of hospital admissions with influenza in England, from UKHSA's data dashboard.
# 'epiflow fetch england-influenza' downloads every page of the series.
format: 1
title: Influenza admissions in England

sources:
  admissions:
    kind: counts
    file: "*.csv"
    columns: {place: geography}
    region: England
    filters: {age: all}
    dates_mark: start
    due: weekly
    publisher: UK Health Security Agency
    licence: OGL v3
    url: https://api.ukhsa-dashboard.data.gov.uk/themes/infectious_disease/sub_themes/respiratory/topics/Influenza/geography_types/Nation/geographies/England/metrics/influenza_healthcare_hospitalAdmissionRateByWeek?age=all&page_size=365

population: 57700000

observations:
  admissions: {source: admissions, label: Hospital admissions, per: 100000}

disease: influenza
outcome: admissions

forecast: {periods: 4}
