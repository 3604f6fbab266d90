-- Sums of whole millionths are exact in any order, so a mean rounds the same way every time.
SELECT
  location,
  CAST(local_time AS DATE) AS date,
  round(sum(round(co * 1e6)) / (count(co) * 1e4)) / 100 AS avg_co,
  round(sum(round(no2 * 1e6)) / (count(no2) * 1e4)) / 100 AS avg_no2,
  round(sum(round(o3 * 1e6)) / (count(o3) * 1e4)) / 100 AS avg_o3,
  round(sum(round(so2 * 1e6)) / (count(so2) * 1e4)) / 100 AS avg_so2,
  round(sum(round(pm2_5 * 1e6)) / (count(pm2_5) * 1e4)) / 100 AS avg_pm2_5,
  round(sum(round(pm10 * 1e6)) / (count(pm10) * 1e4)) / 100 AS avg_pm10
FROM silver_air_pollution
GROUP BY location, CAST(local_time AS DATE)
