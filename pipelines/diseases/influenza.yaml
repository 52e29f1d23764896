# yaml-language-server: $schema=../disease.schema.json
# Seasonal influenza, for the ready-made model. Times are means, in days.
# The values are round figures, which centre the priors. docs/forecasting.md says where they come from.
label: Influenza
generation_time: 3
immunity: 365
seasonality: 0.15
# The northern hemisphere's. South of the tropics, use 172.
peak_day: 355
outcomes:
  cases: { delay: 4 }
  admissions: { delay: 7, per_infection: 0.006, leading_delay: 4 }
  deaths: { delay: 16, per_infection: 0.0005, leading_delay: 4 }
