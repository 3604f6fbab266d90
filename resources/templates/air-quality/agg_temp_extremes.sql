SELECT
  location,
  date,
  max(coalesce(temp_max_F, temp_F)) AS max_temp_F,
  min(coalesce(temp_min_F, temp_F)) AS min_temp_F
FROM processed_weather
GROUP BY location, date
