# yaml-language-server: $schema=../disease.schema.json
# COVID-19, for the ready-made model. Times are means, in days.
# The values are round figures, which centre the priors. docs/forecasting.md says where they come from.
label: COVID-19
generation_time: 5
immunity: 180
seasonality: 0.06
# The northern hemisphere's. South of the tropics, use 172.
peak_day: 355
outcomes:
  cases: { delay: 7 }
  # In a population that has met the virus or a vaccine. In 2020 it was about 0.03.
  admissions: { delay: 10, per_infection: 0.002, leading_delay: 7 }
  # As in 2021. It has since fallen more than tenfold.
  deaths: { delay: 21, per_infection: 0.005, leading_delay: 7 }
