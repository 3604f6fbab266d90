format: 1
title: IoT readings
filters:
  - { column: device_id, label: Device }

# These read the readings themselves, since devices and averages cannot be added up from gold_iot_minute.
tiles:
  - at: { x: 0, y: 0, width: 3, height: 3 }
    kpi: { title: Readings, table: silver_iot, aggregate: count }
    time: timestamp

  - at: { x: 3, y: 0, width: 3, height: 3 }
    kpi: { title: Devices, table: silver_iot, column: device_id, aggregate: distinct, change: difference }
    time: timestamp

  - at: { x: 6, y: 0, width: 3, height: 3 }
    kpi:
      title: Average temperature
      table: silver_iot
      column: temp
      aggregate: avg
      number_format: { decimals: 1 }
      change: difference
    time: timestamp

  - at: { x: 9, y: 0, width: 3, height: 3 }
    kpi:
      title: Average humidity
      table: silver_iot
      column: humidity
      aggregate: avg
      number_format: { decimals: 1 }
      change: difference
    time: timestamp

  - at: { x: 0, y: 3, width: 12, height: 6 }
    chart:
      title: Live readings
      description: The average in each minute.
      table: silver_iot
      x: timestamp
      grain: minute
      y:
        - { column: humidity, aggregate: avg, label: Humidity }
        - { column: temp, aggregate: avg, label: Temperature }

  - at: { x: 0, y: 9, width: 6, height: 6 }
    chart:
      title: Readings per minute
      type: area
      table: silver_iot
      x: timestamp
      grain: minute
      y: { aggregate: count, label: Readings }

  - at: { x: 6, y: 9, width: 6, height: 6 }
    chart:
      title: Warmest devices
      type: bar
      table: silver_iot
      x: device_id
      y: { column: temp, aggregate: avg, label: Average temperature }
      sort: descending
      top: 10
    time: timestamp
