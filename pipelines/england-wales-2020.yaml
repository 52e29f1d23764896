# yaml-language-server: $schema=pipeline.schema.json
# The study of Li et al. (2021): deaths outside care homes in the first wave, under four variants of one model.
# 'epiflow fetch england-wales-2020' downloads the files into input/england-wales-2020, or the folder that --input names.
format: 1
title: England and Wales, spring 2020
seed: 1

sources:
  deaths:
    kind: deaths
    file: OnsData.csv
    url: https://raw.githubusercontent.com/rljack2002/infExampleCovidEW/f120a3e728e408b784910aeb125a944d0b10af24/data/OnsData.csv
    sha256: 9d6c1bd5e393f0590353261b92311ddf637621ba6e154410940c42dfd35b1c94
    basis: occurrences
    publisher: &study Li et al. 2021, from ONS and Google data
    licence: MIT
  care_homes:
    kind: care-homes
    file: CareHomes.csv
    url: https://raw.githubusercontent.com/rljack2002/infExampleCovidEW/f120a3e728e408b784910aeb125a944d0b10af24/data/CareHomes.csv
    sha256: 0cc95f655e72492b65bb6ccdaeb99fea3f9062617b5fdcdd87698814868c4ecf
    publisher: *study
    licence: MIT
  population:
    kind: population
    file: EWAgeDistributedNew.csv
    url: https://raw.githubusercontent.com/rljack2002/infExampleCovidEW/f120a3e728e408b784910aeb125a944d0b10af24/data/EWAgeDistributedNew.csv
    sha256: 3e2cc9835a2badf5cf00168d5e96b7914878b544a8874e3c097dc26b898e1c06
    publisher: *study
    licence: MIT
  mobility:
    kind: mobility
    file: uk_mobility_data_national_level.csv
    url: https://raw.githubusercontent.com/rljack2002/infExampleCovidEW/f120a3e728e408b784910aeb125a944d0b10af24/data/uk_mobility_data_national_level.csv
    sha256: 7be964a256b389c5ca0f708aee09331c62e500df610b7b01892ff5d844f4ff1a
    region: GB
    publisher: *study
    licence: MIT
  prem:
    kind: contacts
    file: MUestimates_all_locations_2.xlsx
    url: https://raw.githubusercontent.com/rajeshrinet/pyross/c7b60e8520308cf6252351fb35f9eac4c8289cba/pyross/data/contact_matrices_152_countries/MUestimates_all_locations_2.xlsx
    sha256: 0248c661ff05bf8e1353a88d4f9738bfdecf1888debb56bfd45f98c34877c84f
    sheet: United Kingdom of Great Britain
    publisher: Prem, Cook and Jit 2017
    licence: CC BY
  fumanelli_home: &fumanelli
    kind: contacts
    file: UKH.txt
    url: https://raw.githubusercontent.com/rajeshrinet/pystokes-misc/2ce2c3125aa330e1689b4220ee62b374b0994330/cm/UKH.txt
    sha256: f7c27a535666989dbec599ea79d47212c656d4017d74d9ac748b682c4d5ba276
    publisher: Fumanelli et al. 2012
    licence: CC BY
  fumanelli_school:
    <<: *fumanelli
    file: UKS.txt
    url: https://raw.githubusercontent.com/rajeshrinet/pystokes-misc/2ce2c3125aa330e1689b4220ee62b374b0994330/cm/UKS.txt
    sha256: 66bb162d5fc76464aff7514dd636fc5cf847e5e4329a58296d29af9939d2827a
  fumanelli_work:
    <<: *fumanelli
    file: UKW.txt
    url: https://raw.githubusercontent.com/rajeshrinet/pystokes-misc/2ce2c3125aa330e1689b4220ee62b374b0994330/cm/UKW.txt
    sha256: eb8cf60c9cc304fe53cfb81420327fba082cec56921294c5e7aee9e98b7c2c47
  fumanelli_other:
    <<: *fumanelli
    file: UKO.txt
    url: https://raw.githubusercontent.com/rajeshrinet/pystokes-misc/2ce2c3125aa330e1689b4220ee62b374b0994330/cm/UKO.txt
    sha256: 000de4d8ceb69ed14b50a117472af2cbc9e78e34623803465958931ddb4427fc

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

publish: {disease: COVID-19, place: England and Wales}
