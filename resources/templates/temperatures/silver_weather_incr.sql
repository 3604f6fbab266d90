WITH readings AS (
  SELECT
    *,
    CASE WHEN _file_name ILIKE 'high%' THEN 'high' WHEN _file_name ILIKE 'low%' THEN 'low' END AS side,
    CASE WHEN NOT isnan(_reading_temp) THEN _reading_temp END AS temperature
  FROM bronze_weather_incr
), latest AS (
  -- The later file wins, and then the later row. A blank never replaces a temperature.
  SELECT * FROM readings
  WHERE side IS NOT NULL
  QUALIFY row_number() OVER (
    PARTITION BY _reading_date, side
    ORDER BY temperature IS NULL, _source_path DESC, _row_number DESC
  ) = 1
)
SELECT
  _reading_date,
  max(CASE WHEN side = 'high' THEN temperature END) AS _high_temp,
  max(CASE WHEN side = 'low' THEN temperature END) AS _low_temp,
  max(_load_date) AS _load_date,
  arg_max(_folder_name, _source_path) AS _folder_name,
  max(CASE WHEN side = 'high' THEN _file_name END) AS _high_file,
  max(CASE WHEN side = 'low' THEN _file_name END) AS _low_file
FROM latest
GROUP BY _reading_date
