-- Sums of whole millionths are exact in any order, so a mean rounds the same way every time.
SELECT
  location,
  date,
  CAST(round(sum(round(temp_F * 1e6)) / (count(temp_F) * 1e6)) AS INTEGER) AS avg_temp_F,
  CAST(round(max(coalesce(temp_max_F, temp_F))) AS INTEGER) AS max_temp_F,
  CAST(round(min(coalesce(temp_min_F, temp_F))) AS INTEGER) AS min_temp_F,
  round(sum(round(humidity * 1e6)) / (count(humidity) * 1e4)) / 100 AS avg_humidity,
  round(sum(round(wind_speed * 1e6)) / (count(wind_speed) * 1e4)) / 100 AS avg_wind_speed,
  count(*) AS weather_records
FROM processed_weather
GROUP BY location, date
