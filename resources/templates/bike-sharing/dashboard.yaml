format: 1
title: Bike sharing

tiles:
  - at: { x: 0, y: 0, width: 4, height: 3 }
    kpi: { title: Rides, table: silver_bike_daily, column: cnt, aggregate: sum, good: up }

  - at: { x: 4, y: 0, width: 4, height: 3 }
    kpi:
      title: Rides on an average day
      table: silver_bike_daily
      column: cnt
      aggregate: avg
      number_format: { decimals: 0 }
      good: up

  - at: { x: 8, y: 0, width: 4, height: 3 }
    kpi: { title: Rides on the busiest day, table: silver_bike_daily, column: cnt, aggregate: max, good: up }

  - at: { x: 0, y: 3, width: 12, height: 6 }
    chart:
      title: Rides per day
      type: area
      table: silver_bike_daily
      x: dteday
      grain: day
      y: { column: cnt, aggregate: sum, label: Rides }

  - at: { x: 0, y: 9, width: 7, height: 6 }
    chart:
      title: Rides by hour
      type: bar
      table: silver_bike_hourly
      x: hr
      y: { column: cnt, aggregate: sum, label: Rides }
      x_label: Hour of the day

  - at: { x: 7, y: 9, width: 5, height: 6 }
    pivot:
      title: Rides by quarter
      table: silver_bike_daily
      rows: { column: dteday, grain: quarter }
      values:
        - { column: cnt, aggregate: sum, label: Rides }
        - { column: cnt, aggregate: avg, label: Average day }
        - { column: cnt, aggregate: max, label: Busiest day }
      number_format: { decimals: 0 }
