SELECT *, CASE WHEN windspeed > 0 THEN 1 ELSE 0 END AS windy
FROM bronze_bike_hourly
