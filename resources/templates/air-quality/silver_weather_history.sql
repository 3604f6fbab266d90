-- Of two readings for one location and time, the later file wins, and then the later row.
-- The others are marked in _duplicate, so that the table's expectations count them and leave them out.
WITH located AS (
  SELECT
    *,
    coalesce(
      nullif(trim(location), ''),
      nullif(trim($location), ''),
      CAST(lat AS VARCHAR) || ',' || CAST(lon AS VARCHAR),
      nullif(trim(city_id), ''),
      'unknown'
    ) AS place
  FROM bronze_weather_history
),
-- Few readings are repeated, and only those need sorting.
repeated AS (
  SELECT place, dt FROM located GROUP BY place, dt HAVING count(*) > 1
),
-- OpenWeather's CSV repeats an hour for each of its conditions, with the primary one first.
conditions AS (
  SELECT
    *,
    first_value(weather_main) OVER (PARTITION BY place, dt, _source_path ORDER BY _row_number) AS primary_condition
  FROM located
  SEMI JOIN repeated USING (place, dt)
),
ranked AS (
  SELECT *, weather_main AS primary_condition, 1 AS recency, TRUE AS agrees
  FROM located
  ANTI JOIN repeated USING (place, dt)
  UNION ALL
  SELECT
    *,
    row_number() OVER latest_first AS recency,
    "temp" IS NOT DISTINCT FROM first_value("temp") OVER latest_first
      AND temp_min IS NOT DISTINCT FROM first_value(temp_min) OVER latest_first
      AND temp_max IS NOT DISTINCT FROM first_value(temp_max) OVER latest_first
      AND humidity IS NOT DISTINCT FROM first_value(humidity) OVER latest_first
      AND pressure IS NOT DISTINCT FROM first_value(pressure) OVER latest_first
      AND wind_speed IS NOT DISTINCT FROM first_value(wind_speed) OVER latest_first
      AND primary_condition IS NOT DISTINCT FROM first_value(primary_condition) OVER latest_first AS agrees
  FROM conditions
  WINDOW latest_first AS (
    PARTITION BY place, dt ORDER BY _source_path DESC, _row_number DESC ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW
  )
),
cleaned AS (
  SELECT
    place,
    dt,
    recency,
    agrees,
    primary_condition,
    -- Markers such as -9999 and NaN are missing values.
    CASE WHEN "temp" > -999 AND "temp" < 1e6 THEN "temp" END AS "temp",
    CASE WHEN temp_min > -999 AND temp_min < 1e6 THEN temp_min END AS temp_min,
    CASE WHEN temp_max > -999 AND temp_max < 1e6 THEN temp_max END AS temp_max,
    CASE WHEN humidity > -999 AND humidity < 1e6 THEN humidity END AS humidity,
    CASE WHEN pressure > -999 AND pressure < 1e6 THEN pressure END AS pressure,
    CASE WHEN wind_speed > -999 AND wind_speed < 1e6 THEN wind_speed END AS wind_speed
  FROM ranked
),
-- Water's freezing point in the files' unit, and the size of its degree in °F.
unit AS (
  SELECT freezing, degree
  FROM (VALUES ('K', 273.15e0, 1.8e0), ('C', 0e0, 1.8e0), ('F', 32e0, 1e0)) AS units (symbol, freezing, degree)
  WHERE symbol = $temperature_unit
)
SELECT
  place || '_' || CAST(dt AS VARCHAR) AS id,
  place AS location,
  dt AS date_time,
  -- Rounding at the ninth decimal only clears floating-point noise.
  round((("temp" - freezing) * degree + 32) * 1e9) / 1e9 AS temp_F,
  round(((temp_min - freezing) * degree + 32) * 1e9) / 1e9 AS temp_min_F,
  round(((temp_max - freezing) * degree + 32) * 1e9) / 1e9 AS temp_max_F,
  round(("temp" - freezing) * degree / 1.8e0 * 1e9) / 1e9 AS temp_C,
  humidity,
  pressure,
  wind_speed,
  primary_condition AS weather_main_value,
  dt + offset_minutes * INTERVAL 1 MINUTE AS local_time,
  CASE WHEN recency = 1 THEN NULL WHEN agrees THEN 'same values' ELSE 'other values' END AS _duplicate
FROM cleaned
CROSS JOIN unit
CROSS JOIN local_offset
