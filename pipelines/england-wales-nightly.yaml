# Deaths involving COVID-19 in all places, by date of occurrence, from ONS's weekly workbooks and Google's mobility report.
# The window grows to the newest release in input/england-wales-nightly. Keep the earlier ones: they show how complete the newest is.
format: 1
title: England and Wales
seed: 1

sources:
  deaths:
    kind: deaths
    file: "*week*.xlsx"
    basis: occurrences
    publisher: Office for National Statistics
    licence: OGL v3
  population:
    kind: population
    file: ukmidyearestimates20182019ladcodes.xls
    region: K04000001
    publisher: Office for National Statistics
    licence: OGL v3
  mobility:
    kind: mobility
    file: Global_Mobility_Report.csv
    region: GB
    publisher: Google LLC, COVID-19 Community Mobility Reports
    licence: Google terms, with attribution
  prem:
    kind: contacts
    file: MUestimates_all_locations_2.xlsx
    sheet: United Kingdom of Great Britain
    publisher: Prem, Cook and Jit 2017
    licence: CC BY

cohorts:
  population: population
  ages: [0, 15, 30, 45, 55, 65, 75, 85]

matrices:
  contacts: {source: prem}

observations:
  deaths:
    label: Deaths
    source: deaths
    arrivals: D
    incomplete: {method: estimate, periods: 3}
    holidays: [
      2020-04-10, 2020-04-13, 2020-05-08, 2020-05-25, 2020-08-31, 2020-12-25, 2020-12-28,
      2021-01-01, 2021-04-02, 2021-04-05, 2021-05-03, 2021-05-31, 2021-08-30, 2021-12-27, 2021-12-28]

window:
  start: 2020-03-06

model: models/covid-live.yaml

fit:
  tolerance: 0.1

forecast:
  periods: 3

# The model's settings were chosen on the origins up to the split.
backtest:
  first: 2020-04-17
  last: 2020-10-02
  split: 2020-06-05
