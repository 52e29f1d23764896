# yaml-language-server: $schema=pipeline.schema.json
# Twelve made-up regions, forecast with the ready-made model. Copy this for a table of your own: epiflow run demo-regions
format: 1
title: Influenza admissions in twelve made-up regions
synthetic: true

sources:
  admissions: {kind: counts, file: admissions.csv, columns: {place: region}, publisher: Synthetic}
  places: {kind: regions, file: regions.csv, publisher: Synthetic}

regions: {source: places}

observations:
  admissions: {source: admissions, label: Hospital admissions}

disease: influenza
outcome: admissions

forecast: {periods: 4}

publish:
  thresholds:
    High: {rate: 15}
    Very high: {rate: 25}

backtest: {first: 2026-10-01}
