SELECT
  location,
  CAST(local_time AS DATE) AS date,
  count(DISTINCT CASE WHEN us_aqi > 100 THEN hour(local_time) END) AS high_pollution_events
FROM processed_air_pollution
GROUP BY location, CAST(local_time AS DATE)
