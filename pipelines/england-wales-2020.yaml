# The study of Li et al. (2021): deaths outside care homes in the first wave, under four variants of one model.
# The files belong in input/england-wales-2020, or in the folder that --input names.
format: 1
title: England and Wales, spring 2020
seed: 1

sources:
  deaths:
    kind: deaths
    file: OnsData.csv
    basis: occurrences
    publisher: &study Li et al. 2021, from ONS and Google data
    licence: MIT
  care_homes: {kind: care-homes, file: CareHomes.csv, publisher: *study, licence: MIT}
  population: {kind: population, file: EWAgeDistributedNew.csv, publisher: *study, licence: MIT}
  mobility: {kind: mobility, file: uk_mobility_data_national_level.csv, region: GB, publisher: *study, licence: MIT}
  prem:
    kind: contacts
    file: MUestimates_all_locations_2.xlsx
    sheet: United Kingdom of Great Britain
    publisher: Prem, Cook and Jit 2017
    licence: CC BY
  fumanelli_home: &fumanelli {kind: contacts, file: UKH.txt, publisher: Fumanelli et al. 2012, licence: CC BY}
  fumanelli_school: {<<: *fumanelli, file: UKS.txt}
  fumanelli_work: {<<: *fumanelli, file: UKW.txt}
  fumanelli_other: {<<: *fumanelli, file: UKO.txt}

cohorts:
  population: population
  ages: [0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75]

matrices:
  prem: {source: prem}
  proportional: {proportional_to: prem}
  fumanelli:
    source: [fumanelli_home, fumanelli_school, fumanelli_work, fumanelli_other]
    holds: pairs
    divide_by: 4320 # 3 x 16 x 90, which brings these contacts to the scale of Prem's

observations:
  deaths:
    label: Deaths outside care homes
    source: deaths
    arrivals: D
    subtract: {source: care_homes, from: 75+}

window:
  start: 2020-03-06
  periods: 7

model: models/covid-ages.yaml

variants:
  fumanelli-step:
    description: Fumanelli's contacts; activity stays level after lockdown
    contacts: {all: {matrix: fumanelli}}
  prem-step:
    description: Prem's contacts; activity stays level after lockdown
    contacts: {all: {matrix: prem}}
  proportional-step:
    description: All ages mix at random; activity stays level after lockdown
    contacts: {all: {matrix: proportional}}
  fumanelli-easing:
    description: Fumanelli's contacts; activity creeps back after lockdown
    contacts: {all: {matrix: fumanelli}}
    parameters:
      easing: {label: Lost activity regained by day 70, unit: share, prior: normal, mean: 0.2, sd: 0.1, bounds: [0.05, 0.5]}

forecast:
  periods: 3
