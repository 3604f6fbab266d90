SELECT *, CAST(local_time AS DATE) AS date
FROM silver_weather_history
