format: 1
template: { name: temperatures, version: 2 }
title: Daily temperatures
description: Full and incremental deliveries of daily highs and lows become one monthly record.

sources:
  bronze_weather_full:
    description: Every reading of every full delivery.
    files: Files/raw/weather/full/**
    columns:
      _reading_date: { type: date, aliases: [date] }
      _reading_temp: { type: double, aliases: [temp, temperature] }

  bronze_weather_incr:
    description: Every reading of every incremental delivery.
    files: Files/raw/weather/incremental/**
    columns:
      _reading_date: { type: date, aliases: [date] }
      _reading_temp: { type: double, aliases: [temp, temperature] }

tables:
  silver_weather_full:
    description: The high and low of each date, from the latest full delivery.
    layer: silver
    expectations:
      - name: has_high_and_low
        action: drop
        check: (_high_temp IS NOT NULL AND _low_temp IS NOT NULL) OR _duplicate IS NOT NULL
      - { name: has_date, action: drop, check: _reading_date IS NOT NULL }
      - name: file_is_high_or_low
        input: bronze_weather_full
        check: _file_name ILIKE 'high%' OR _file_name ILIKE 'low%'
      # Of several readings for one date and side, the SELECT marks all but one.
      - { name: not_repeated, action: drop, quiet: true, check: _duplicate IS NULL }
      - name: repeats_agree
        description: a repeated reading was left out, and its values differ from those of the one that was kept
        check: _duplicate IS DISTINCT FROM 'other values'

  silver_weather_incr:
    description: The latest high and low delivered for each date.
    layer: silver
    write: merge
    keys: [_reading_date]
    incremental: { time: _reading_date, grain: day }
    expectations:
      - name: has_high_and_low
        action: drop
        check: (_high_temp IS NOT NULL AND _low_temp IS NOT NULL) OR _duplicate IS NOT NULL
      - { name: has_date, action: drop, check: _reading_date IS NOT NULL }
      - name: file_is_high_or_low
        input: bronze_weather_incr
        check: _file_name ILIKE 'high%' OR _file_name ILIKE 'low%'
      # Of several readings for one date and side, the SELECT marks all but one.
      - { name: not_repeated, action: drop, quiet: true, check: _duplicate IS NULL }
      - name: repeats_agree
        description: a repeated reading was left out, and its values differ from those of the one that was kept
        check: _duplicate IS DISTINCT FROM 'other values'

  gold_weather_monthly:
    description: Averages and extremes by month. An incremental delivery wins over the full one.
    layer: gold
    write: merge
    keys: [month]
    incremental:
      input: [silver_weather_full, silver_weather_incr]
      time: _reading_date
      output_time: month
      grain: month

charts:
  - title: Highs and lows by month
    description: The average high and low, within the range from the lowest low to the highest high.
    type: band
    table: gold_weather_monthly
    x: month
    grain: month
    y:
      - { column: min_low, label: Lowest }
      - { column: max_high, label: Highest }
      - { column: avg_low, label: Average low }
      - { column: avg_high, label: Average high }
    y_label: Temperature

  - title: Highs and lows by day
    description: From the incremental deliveries.
    type: band
    table: silver_weather_incr
    x: _reading_date
    grain: day
    y:
      - { column: _low_temp, label: Low }
      - { column: _high_temp, label: High }
    y_label: Temperature
