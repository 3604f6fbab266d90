format: 1
template: { name: stocks, version: 2 }
title: Stock prices
description: Ticks become the lowest, highest and last price of each minute, hour and day.

parameters:
  default_symbol:
    description: The symbol for every file that has no symbol column.
    value: ''
  time_zone:
    description: Where days begin, such as America/New_York. Dates, hours and minutes are those of its clocks.
    value: UTC

sources:
  raw_stock_data:
    description: Every tick, as delivered.
    files: Files/raw/stocks/**
    columns:
      symbol: { type: string, aliases: [ticker], default: $default_symbol }
      price: { type: double }
      timestamp: { type: timestamp, header: timestamp, aliases: [time, datetime, date], time_of_day: time }

tables:
  stocks_minute_agg:
    description: Prices by symbol and minute.
    layer: silver
    write: merge
    # The start, in UTC, tells apart the minutes that come twice when clocks go back.
    keys: [symbol, datestamp, hour, minute, minute_start]
    incremental: { time: timestamp, output_time: minute_start, grain: minute }
    # These name an input, so they cleanse the ticks before the SELECT groups them.
    expectations:
      - { name: has_symbol, input: raw_stock_data, action: drop, check: symbol <> '' }
      - { name: has_price, input: raw_stock_data, action: drop, check: NOT isnan(price) }
      - { name: price_not_zero, input: raw_stock_data, action: drop, check: price IS DISTINCT FROM 0 }
      - { name: has_timestamp, input: raw_stock_data, action: drop, check: timestamp IS NOT NULL }

  stocks_hour_agg:
    description: Prices by symbol and hour.
    layer: silver
    write: merge
    keys: [symbol, datestamp, hour, hour_start]
    incremental: { time: datestamp, grain: day }

  stocks_day_agg:
    description: Prices by symbol and day.
    layer: gold
    write: merge
    keys: [symbol, datestamp]
    incremental: { time: datestamp, grain: day }

charts:
  - title: Price
    description: The last price, within the range from lowest to highest.
    type: band
    table: stocks_day_agg
    x: datestamp
    grain: day
    y:
      - { column: price_min, aggregate: min, label: Low }
      - { column: price_max, aggregate: max, label: High }
      - { column: price_last, aggregate: last, label: Last }
    picker: symbol
    # Closed hours and weekends take no room.
    skip_gaps: true
    # Zooming in moves on to these tables.
    levels: &finer_tables
      - { table: stocks_hour_agg, x: hour_start, grain: hour }
      - { table: stocks_minute_agg, x: minute_start, grain: minute }

  - title: Symbols compared
    description: The last price of each symbol, scaled to start at 100.
    table: stocks_day_agg
    x: datestamp
    grain: day
    y: { column: price_last, aggregate: last, label: Last price }
    series: symbol
    rebase: 100
    number_format: { decimals: 2 }
    skip_gaps: true
    levels: *finer_tables
