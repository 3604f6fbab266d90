SELECT
  hr,
  workingday,
  windy,
  avg(cnt) AS avg_rides,
  CAST(sum(cnt) AS BIGINT) AS total_rides,
  CASE workingday WHEN 1 THEN 'Working day' WHEN 0 THEN 'Weekend or holiday' ELSE 'Any day' END AS day_type
FROM silver_bike_hourly
GROUP BY hr, workingday, windy
