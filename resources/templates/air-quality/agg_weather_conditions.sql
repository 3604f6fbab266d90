SELECT location, date, weather_main_value, count(*) AS "count"
FROM processed_weather
GROUP BY location, date, weather_main_value
