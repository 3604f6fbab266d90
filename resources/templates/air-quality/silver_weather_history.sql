-- Of two readings for one location and time, the later file wins, and then the later row.
WITH located AS (
  SELECT
    *,
    coalesce(
      nullif(trim(location), ''),
      nullif(trim($location), ''),
      CAST(lat AS VARCHAR) || ',' || CAST(lon AS VARCHAR),
      'unknown'
    ) AS place
  FROM bronze_weather_history
),
ranked AS (
  SELECT
    *,
    row_number() OVER (PARTITION BY place, dt ORDER BY _source_path DESC, _row_number DESC) AS recency
  FROM located
),
latest AS (
  SELECT
    place,
    dt,
    weather_main,
    -- Markers such as -9999 and NaN are missing values.
    CASE WHEN "temp" > -999 AND "temp" < 1e6 THEN "temp" END AS "temp",
    CASE WHEN temp_min > -999 AND temp_min < 1e6 THEN temp_min END AS temp_min,
    CASE WHEN temp_max > -999 AND temp_max < 1e6 THEN temp_max END AS temp_max,
    CASE WHEN humidity > -999 AND humidity < 1e6 THEN humidity END AS humidity,
    CASE WHEN pressure > -999 AND pressure < 1e6 THEN pressure END AS pressure,
    CASE WHEN wind_speed > -999 AND wind_speed < 1e6 THEN wind_speed END AS wind_speed
  FROM ranked
  WHERE recency = 1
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
  weather_main AS weather_main_value,
  dt + offset_minutes * INTERVAL 1 MINUTE AS local_time
FROM latest
CROSS JOIN unit
CROSS JOIN local_offset
