# yaml-language-server: $schema=pipeline.schema.json
# Deaths involving COVID-19 in the nine English regions and Wales, from ONS's weekly workbooks, with the ready-made model.
# 'epiflow fetch england-wales-regions' follows ONS's page. Keep the earlier releases: they show how complete the newest is.
format: 1
title: COVID-19 deaths in the regions of England, and Wales

sources:
  deaths:
    kind: deaths
    file: "*week*.xlsx"
    basis: occurrences
    by_region: true
    due: weekly
    publisher: Office for National Statistics
    licence: OGL v3
    url: https://www.ons.gov.uk/peoplepopulationandcommunity/birthsdeathsandmarriages/deaths/datasets/weeklyprovisionalfiguresondeathsregisteredinenglandandwales
    links: "*week*.xlsx"
  population:
    kind: population
    file: ukmidyearestimates20182019ladcodes.xls
    by_region: true
    url: https://raw.githubusercontent.com/rajeshrinet/pyross/ed3e22ea73dc21bad282aec0e05565bf481238bd/examples/inference/UK%20Inference%20Data/ukmidyearestimates20182019ladcodes.xls
    sha256: 97bf1ac7708b95d477fc257a5f0a04521184201b61d6d96696a71b9678f98efc
    publisher: Office for National Statistics
    licence: OGL v3

regions:
  list: [E12000001, E12000002, E12000003, E12000004, E12000005, E12000006, E12000007, E12000008, E12000009, W92000004]
  total: {code: K04000001, name: England and Wales}

cohorts: {population: population, ages: [0]}

observations:
  deaths: {source: deaths, label: Deaths}

disease: covid-19
outcome: deaths

forecast: {periods: 3}

backtest: {first: 2020-04-17, last: 2020-10-02}

publish: {disease: COVID-19, place: England and Wales}
