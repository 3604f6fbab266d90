format: 1
title: Daily temperatures

tiles:
  - at: { x: 0, y: 0, width: 4, height: 3 }
    kpi:
      title: Highest
      table: gold_weather_monthly
      column: max_high
      aggregate: max
      grain: month
      change: difference

  - at: { x: 4, y: 0, width: 4, height: 3 }
    kpi:
      title: Lowest
      table: gold_weather_monthly
      column: min_low
      aggregate: min
      grain: month
      change: difference

  - at: { x: 8, y: 0, width: 4, height: 3 }
    kpi:
      title: Days on record
      table: gold_weather_monthly
      column: days
      aggregate: sum
      grain: month
      change: none

  - at: { x: 0, y: 3, width: 12, height: 6 }
    chart:
      title: Highs and lows by month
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

  - at: { x: 0, y: 9, width: 12, height: 6 }
    chart:
      title: Highs and lows by day
      description: From the incremental deliveries.
      type: band
      table: silver_weather_incr
      x: _reading_date
      grain: day
      y:
        - { column: _low_temp, label: Low }
        - { column: _high_temp, label: High }
