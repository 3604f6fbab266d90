format: 1
template: { name: bike-sharing, version: 2 }
title: Bike sharing
description: Hourly and daily rentals become ride counts by hour, kind of day and wind.

sources:
  bronze_bike_hourly:
    description: Rentals and weather by hour, as delivered.
    files: Files/raw/bike_sharing/**/hour*
    load: full
    extra_columns: true
    columns:
      instant: { type: long, required: false }
      dteday: { type: date }
      season: { type: int, required: false }
      yr: { type: int, required: false }
      mnth: { type: int, required: false }
      hr: { type: int }
      holiday: { type: int, required: false }
      weekday: { type: int, required: false }
      workingday: { type: int, required: false }
      weathersit: { type: int, required: false }
      temp: { type: double, required: false }
      atemp: { type: double, required: false }
      hum: { type: double, required: false }
      windspeed: { type: double }
      casual: { type: long, required: false }
      registered: { type: long, required: false }
      cnt: { type: long }

  bronze_bike_daily:
    description: Rentals and weather by day, as delivered.
    files: Files/raw/bike_sharing/**/day*
    load: full
    extra_columns: true
    columns:
      instant: { type: long, required: false }
      dteday: { type: date }
      season: { type: int, required: false }
      yr: { type: int, required: false }
      mnth: { type: int, required: false }
      holiday: { type: int, required: false }
      weekday: { type: int, required: false }
      workingday: { type: int, required: false }
      weathersit: { type: int, required: false }
      temp: { type: double, required: false }
      atemp: { type: double, required: false }
      hum: { type: double, required: false }
      windspeed: { type: double }
      casual: { type: long, required: false }
      registered: { type: long, required: false }
      cnt: { type: long }

tables:
  silver_bike_hourly:
    description: Hours, marked as windy or not.
    layer: silver
    partition_by: [dteday]

  silver_bike_daily:
    description: Days, marked as windy or not.
    layer: silver

  gold_bike_usage:
    description: Rides by hour of the day, working day and wind.
    layer: gold

charts:
  - title: Rides per day
    type: area
    table: silver_bike_daily
    x: dteday
    grain: day
    y: { column: cnt, aggregate: sum, label: Rides }

  - title: Rides by hour
    description: All rides, by the hour of the day.
    type: bar
    table: gold_bike_usage
    x: hr
    y: { column: total_rides, aggregate: sum, label: Rides }
    series: day_type
    stacked: true
    x_label: Hour of the day
