SELECT
  date_trunc('minute', timestamp) AS minute,
  count(*) AS readings,
  count(DISTINCT device_id) AS devices,
  avg(temp) AS avg_temp,
  avg(humidity) AS avg_humidity
FROM silver_iot
GROUP BY date_trunc('minute', timestamp)
