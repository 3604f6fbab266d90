WITH days AS (
  SELECT
    CAST(date_trunc('month', coalesce(incr._reading_date, whole._reading_date)) AS DATE) AS month,
    coalesce(incr._high_temp, whole._high_temp) AS high,
    coalesce(incr._low_temp, whole._low_temp) AS low
  FROM silver_weather_incr AS incr
  FULL JOIN silver_weather_full AS whole ON whole._reading_date = incr._reading_date
)
SELECT
  month,
  avg(high) AS avg_high,
  avg(low) AS avg_low,
  max(high) AS max_high,
  min(low) AS min_low,
  count(*) AS days
FROM days
GROUP BY month
