format: 1
template: { name: iot, version: 2 }
title: IoT readings
description: Device readings that keep arriving become counts and averages by minute.
trigger: continuous

sources:
  bronze_iot:
    description: Every field of every reading. A new field adds a column.
    files: Files/raw/iot/**
    extra_columns: true
    columns:
      device_id: { type: string }
      timestamp: { type: long }
      temp: { type: double, required: false }
      humidity: { type: double, required: false }

tables:
  silver_iot:
    description: Readings with a real timestamp.
    layer: silver
    write: append
    expectations:
      # Milliseconds up to the year 9999. Microseconds and nanoseconds lie beyond.
      - {
          name: has_timestamp,
          input: bronze_iot,
          action: drop,
          check: timestamp BETWEEN 0 AND 253402300799999,
        }
      # Seconds taken for milliseconds land in January 1970.
      - { name: not_in_seconds, check: year(timestamp) > 1970 }

  gold_iot_minute:
    description: Readings, devices and averages by minute.
    layer: gold
    write: merge
    keys: [minute]
    incremental: { time: timestamp, output_time: minute, grain: minute }

charts:
  - title: Live readings
    description: The average of all devices in each minute.
    table: gold_iot_minute
    x: minute
    grain: minute
    y:
      - { column: avg_humidity, label: Humidity }
      - { column: avg_temp, label: Temperature }
    details: [readings, devices]

  - title: Readings per minute
    type: area
    table: gold_iot_minute
    x: minute
    grain: minute
    y: { column: readings, aggregate: sum, label: Readings }
    details: [devices]
