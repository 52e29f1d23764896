# yaml-language-server: $schema=pipeline.schema.json
# Deaths involving COVID-19 in all places, by date of occurrence, from ONS's weekly workbooks and Google's mobility report.
# The window ends at the newest release in input/england-wales-nightly. Keep the earlier ones: they show how complete the newest is.
# 'epiflow fetch england-wales-nightly' downloads the files.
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
    # Archived copies of the releases of 2020. To follow a publisher, give its index page as the url, with links: "*week*.xlsx".
    url:
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/9865ba76f4ec7461058973258793f22f085446d5/data/2020/publishedweek122020.xlsx
        sha256: 89328350de0a9fbb9acaa574e821a582f20248ea393ac4bccd1928f2ffc1b473
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/9865ba76f4ec7461058973258793f22f085446d5/data/2020/publishedweek1320201.xlsx
        sha256: e28c49f707501c3773cfc8f4ecdf05792b9a833a54634c138f79c40448a92e98
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/238731fc8ade151d6f99ecded1076d788a5ddcef/data/referencetablesweek14202013042020165839.xlsx
        sha256: 83bd6d2fd7602cf0ffd1e3180fe778a7275688635dd8bb6e919244b4167545c3
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/9865ba76f4ec7461058973258793f22f085446d5/data/2020/publishedweek152020.xlsx
        sha256: 36ef6d63328fffa6277e6bed47f2de8c00a59985bae4acfe196018d0f3ca5b1a
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/9865ba76f4ec7461058973258793f22f085446d5/data/2020/publishedweek1620201.xlsx
        sha256: 44f4175f3ce9e3569467e919f54393e249177b19e6fee708ada3649116e85b09
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/9865ba76f4ec7461058973258793f22f085446d5/data/2020/publishedweek172020.xlsx
        sha256: 4de1b375b09eebdac1a4d9407ffa6ff270db60f16c13294bccfef81f9d0b7018
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/9865ba76f4ec7461058973258793f22f085446d5/data/2020/publishedweek182020.xlsx
        sha256: 53dd3d6a3cc7c9e5893f2e646915ea9d0b3a4ececac9d5c0795979fddffa01db
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/9865ba76f4ec7461058973258793f22f085446d5/data/2020/publishedweek192020.xlsx
        sha256: 13ee96eca5571b276c34b2e233305c150b6ed593c1a54cb0a749de9eaa33455c
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/9865ba76f4ec7461058973258793f22f085446d5/data/2020/publishedweek202020.xlsx
        sha256: aee77051d8c085f68e0936e8bb473ce8d4234755637f20c2c7d8320b38ccc0c1
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/9865ba76f4ec7461058973258793f22f085446d5/data/2020/publishedweek212020.xlsx
        sha256: 3ef17d51d08f10cd2ed03687dee6341e3358be72931fe25670c72096530a004a
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/9865ba76f4ec7461058973258793f22f085446d5/data/2020/publishedweek222020.xlsx
        sha256: cbd0c02b56372e135e3c7ae512d4b4a6f1fa0fbafcf1af3c632f301bf697c072
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/9865ba76f4ec7461058973258793f22f085446d5/data/2020/publishedweek232020.xlsx
        sha256: 67a10d33323b434dc109b4a5215c2200d624c689cc9f1c017462b69a04103fa4
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/9865ba76f4ec7461058973258793f22f085446d5/data/2020/publishedweek242020.xlsx
        sha256: e4483701b3ed02d9024611f24623e8fb2ce5724f20c99a1efb061917fd5cbb0a
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/9865ba76f4ec7461058973258793f22f085446d5/data/2020/publishedweek252020.xlsx
        sha256: efae2ae2217c1fc57e9e2f2c5a128ac2c4b9a4b5495166dd3f961d0ad611ec0c
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/9865ba76f4ec7461058973258793f22f085446d5/data/2020/publishedweek262020.xlsx
        sha256: c69324e1f0cedd522b905bd62f9cd96243d75c70184f83a6175c6e2ac2c5ed7c
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/96de7ca74e76e30ac94645158abb8c7f4e3cc9e9/data/2020/publishedweek272020.xlsx
        sha256: 2b0b279d0a3f435db6ac2a0e37b6c31f6c4e3bfc976546501cb38d0aa86778b8
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/5a7de6e57a7e8fc0918b1cb02b1c509ce16c598a/data/2020/publishedweek282020.xlsx
        sha256: ffe97c5bf30e73a7c768484e18e0a9c3b0264bba3b024fad19b10c5c549c4f57
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/5105f80d9c79aa445ec13f49a26c779d43556d61/data/2020/publishedweek292020.xlsx
        sha256: e0370e889c3a57b85bf3d8172b6477863d8ea8a39433f8837b7a39ff6ceaa1d2
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/5105f80d9c79aa445ec13f49a26c779d43556d61/data/2020/publishedweek302020.xlsx
        sha256: 55c27d4a846ae013a8f3275505cd61029ad8af0fec9f2ad0d3b439bcb0d09029
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/5105f80d9c79aa445ec13f49a26c779d43556d61/data/2020/publishedweek352020.xlsx
        sha256: 6df4f90ffc32b445353fa33c943f47ad6dcde6aa0118798583f721e77d3ac8a2
      - url: https://raw.githubusercontent.com/kzkedzierska/COVID-19_England_Wales/5105f80d9c79aa445ec13f49a26c779d43556d61/data/2020/publishedweek402020.xlsx
        sha256: 15438675e6222912b4ebd10963cd438e96fe3e23ff663c3da1fbac343045f31e
      - url: https://raw.githubusercontent.com/reyesaldasoro/COVID_StatsUK/bab711e92666a9db79a123a7ef026c523aa13511/Datasets/publishedweek532020.xlsx
        sha256: 6eb96f8cfcdf5ed65fabdeb1b5e50015bcfb75e0a628b525d1c70479c4e4bad8
  population:
    kind: population
    file: ukmidyearestimates20182019ladcodes.xls
    url: https://raw.githubusercontent.com/rajeshrinet/pyross/ed3e22ea73dc21bad282aec0e05565bf481238bd/examples/inference/UK%20Inference%20Data/ukmidyearestimates20182019ladcodes.xls
    sha256: 97bf1ac7708b95d477fc257a5f0a04521184201b61d6d96696a71b9678f98efc
    region: K04000001
    publisher: Office for National Statistics
    licence: OGL v3
  mobility:
    kind: mobility
    file: Global_Mobility_Report.csv
    url: https://raw.githubusercontent.com/DGWhittaker/nottingham_covid_modelling/2131f191143cbf48afd32b3202768d9c0573185d/data/archive/current/Global_Mobility_Report.csv
    sha256: bdf63d4379fc866a0839f32a52f6b87e6eef0d2fc4388d17b4f82ab0c8c3886e
    region: GB
    publisher: Google LLC, COVID-19 Community Mobility Reports
    licence: Google terms, with attribution
  prem:
    kind: contacts
    file: MUestimates_all_locations_2.xlsx
    url: https://raw.githubusercontent.com/rajeshrinet/pyross/c7b60e8520308cf6252351fb35f9eac4c8289cba/pyross/data/contact_matrices_152_countries/MUestimates_all_locations_2.xlsx
    sha256: 0248c661ff05bf8e1353a88d4f9738bfdecf1888debb56bfd45f98c34877c84f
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
      2021-01-01, 2021-04-02, 2021-04-05, 2021-05-03, 2021-05-31, 2021-08-30, 2021-12-27, 2021-12-28,
      2022-01-03, 2022-04-15, 2022-04-18, 2022-05-02, 2022-06-02, 2022-06-03, 2022-08-29, 2022-09-19, 2022-12-26, 2022-12-27,
      2023-01-02]

window:
  start: 2020-03-06
  last: 30                  # weeks; the window then rolls, so a run takes no longer as the years go by

model: models/covid-rolling.yaml

fit:
  starts: 2
  tolerance: 0.1

sample:
  method: laplace

forecast:
  periods: 3

# The model's settings were chosen with origins on both sides of the split in view, so neither side is a blind test.
backtest:
  first: 2020-04-17
  last: 2020-10-02
  split: 2020-06-05

publish: {disease: COVID-19, place: England and Wales}
