# yaml-language-server: $schema=../disease.schema.json
# Respiratory syncytial virus, for the ready-made model. Times are means, in days.
# The values are round figures, which centre the priors. docs/forecasting.md says where they come from.
label: RSV
generation_time: 7
immunity: 300
seasonality: 0.2
# The northern hemisphere's. South of the tropics, use 152.
peak_day: 335
outcomes:
  cases: { delay: 7 }
  admissions: { delay: 9, per_infection: 0.002, leading_delay: 7 }
  deaths: { delay: 18, per_infection: 0.0002, leading_delay: 7 }
