format: 1
title: Air quality
filters:
  - { column: location, label: Location, single: true }

# A day with too few readings has only a provisional_aqi. It is drawn hollow, and is in no category.
tiles:
  - at: { x: 0, y: 0, width: 3, height: 3 }
    kpi:
      title: Last complete day
      table: agg_aqi
      column: daily_aqi
      aggregate: last
      unit: AQI
      grain: day
      change: difference
      good: down

  - at: { x: 3, y: 0, width: 3, height: 3 }
    kpi:
      title: Highest AQI
      table: agg_aqi
      column: provisional_aqi
      aggregate: max
      # A provisional value may be too low, so a fall to one would prove nothing.
      change: none

  - at: { x: 6, y: 0, width: 3, height: 3 }
    kpi:
      title: Average AQI
      table: agg_aqi
      column: daily_aqi
      aggregate: avg
      number_format: { decimals: 0 }
      change: difference
      good: down

  - at: { x: 9, y: 0, width: 3, height: 3 }
    kpi:
      title: Provisional days
      table: agg_aqi
      aggregate: count
      change: none
      filters:
        - { column: daily_aqi, operator: 'null', label: too few readings }

  - at: { x: 0, y: 3, width: 8, height: 7 }
    chart:
      title: Daily air quality
      table: agg_aqi
      x: date
      grain: day
      y: { column: daily_aqi, aggregate: max, label: Daily AQI }
      picker: location
      details: [main_pollutant, category]
      marker:
        column: main_pollutant
        labels: { o3: Ozone, pm2_5: PM2.5, pm10: PM10, no2: NO₂, so2: SO₂, co: CO }
      hollow: &provisional { column: provisional_aqi, label: Provisional }
      zones: &epa_categories
        - { from: 0, to: 50, label: Good, color: '#00e400' }
        - { from: 50, to: 100, label: Moderate, color: '#ffff00' }
        - { from: 100, to: 150, label: Unhealthy for Sensitive Groups, color: '#ff7e00' }
        - { from: 150, to: 200, label: Unhealthy, color: '#ff0000' }
        - { from: 200, to: 300, label: Very Unhealthy, color: '#8f3f97' }
        - { from: 300, to: 500, label: Hazardous, color: '#7e0023' }

  - at: { x: 8, y: 3, width: 4, height: 7 }
    chart:
      title: Days by category
      type: bar
      table: agg_aqi
      x: category
      y: { aggregate: count, label: Complete days }
      value_labels: true
      categories:
        - { value: Good, color: '#00e400' }
        - { value: Moderate, color: '#ffff00' }
        - { value: Unhealthy for Sensitive Groups, color: '#ff7e00' }
        - { value: Unhealthy, color: '#ff0000' }
        - { value: Very Unhealthy, color: '#8f3f97' }
        - { value: Hazardous, color: '#7e0023' }
      filters:
        - { column: category, operator: not-null, label: days with enough readings }

  - at: { x: 0, y: 10, width: 12, height: 4 }
    chart:
      title: Calendar
      type: calendar
      table: agg_aqi
      x: date
      y: { column: daily_aqi, aggregate: max, label: Daily AQI }
      picker: location
      hollow: *provisional
      zones: *epa_categories

  - at: { x: 0, y: 14, width: 6, height: 7 }
    chart:
      title: Pollutant trends
      description: Daily means, in the units of the files.
      table: agg_pollutants
      x: date
      grain: day
      y:
        - { column: avg_pm2_5, label: PM2.5 }
        - { column: avg_pm10, label: PM10 }
        - { column: avg_o3, label: Ozone }
        - { column: avg_no2, label: NO₂ }
        - { column: avg_so2, label: SO₂ }
      picker: location

  - at: { x: 6, y: 14, width: 6, height: 7 }
    chart:
      title: Locations compared
      description: The daily index of each location.
      table: agg_aqi
      x: date
      grain: day
      y: { column: daily_aqi, aggregate: max, label: Daily AQI }
      series: location
      hollow: *provisional
      zones: *epa_categories
    ignore: location

  - at: { x: 0, y: 21, width: 6, height: 6 }
    chart:
      title: High-pollution hours
      description: Hours with an AQI over 100.
      type: bar
      table: agg_high_pollution_events
      x: date
      grain: day
      y: { column: high_pollution_events, label: Hours }
      picker: location

  - at: { x: 6, y: 21, width: 6, height: 6 }
    chart:
      title: Temperature
      description: The daily mean, within the range from lowest to highest.
      type: band
      table: agg_weather
      x: date
      grain: day
      y:
        - { column: min_temp_F, label: Low }
        - { column: max_temp_F, label: High }
        - { column: avg_temp_F, label: Mean }
      unit: °F
      picker: location
