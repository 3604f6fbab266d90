format: 1
title: Stock prices
filters:
  - { column: symbol, label: Symbol, single: true }

tiles:
  - at: { x: 0, y: 0, width: 6, height: 3 }
    kpi:
      title: Last price
      table: stocks_minute_agg
      column: price_last
      aggregate: last
      grain: day
      good: up
    time: minute_start

  - at: { x: 6, y: 0, width: 3, height: 3 }
    kpi: { title: Low, table: stocks_minute_agg, column: price_min, aggregate: min, grain: day, change: none }
    time: minute_start

  - at: { x: 9, y: 0, width: 3, height: 3 }
    kpi:
      title: High
      table: stocks_minute_agg
      column: price_max
      aggregate: max
      grain: day
      change: none
    time: minute_start

  - at: { x: 0, y: 3, width: 12, height: 6 }
    chart:
      title: Price
      description: The last price, within the range from lowest to highest. Drag across it for hours and minutes.
      type: band
      table: stocks_day_agg
      x: datestamp
      grain: day
      y:
        - { column: price_min, aggregate: min, label: Low }
        - { column: price_max, aggregate: max, label: High }
        - { column: price_last, aggregate: last, label: Last }
      picker: symbol
      skip_gaps: true
      levels: &finer_tables
        - { table: stocks_hour_agg, x: hour_start, grain: hour }
        - { table: stocks_minute_agg, x: minute_start, grain: minute }

  - at: { x: 0, y: 9, width: 8, height: 6 }
    chart:
      title: Symbols compared
      table: stocks_day_agg
      x: datestamp
      grain: day
      y: { column: price_last, aggregate: last, label: Last price }
      series: symbol
      rebase: 100
      number_format: { decimals: 2 }
      skip_gaps: true
      levels: *finer_tables
    ignore: symbol

  - at: { x: 8, y: 9, width: 4, height: 6 }
    pivot:
      title: All symbols
      table: stocks_minute_agg
      rows: symbol
      values:
        - { column: price_last, aggregate: last, label: Last }
        - { column: price_min, aggregate: min, label: Low }
        - { column: price_max, aggregate: max, label: High }
      # The prices of different symbols have no total.
      totals: false
    time: minute_start
    ignore: symbol
