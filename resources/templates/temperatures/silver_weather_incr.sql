WITH readings AS (
  SELECT
    *,
    CASE WHEN _file_name ILIKE 'high%' THEN 'high' WHEN _file_name ILIKE 'low%' THEN 'low' END AS side,
    CASE WHEN NOT isnan(_reading_temp) THEN _reading_temp END AS temperature
  FROM bronze_weather_incr
), ranked AS (
  -- The later file wins, and then the later row. A blank never replaces a temperature.
  SELECT
    *,
    row_number() OVER latest_first AS recency,
    temperature IS NULL OR temperature = first_value(temperature) OVER latest_first AS agrees
  FROM readings
  WHERE side IS NOT NULL
  WINDOW latest_first AS (
    PARTITION BY _reading_date, side
    ORDER BY temperature IS NULL, _source_path DESC, _row_number DESC
  )
)
SELECT
  _reading_date,
  max(CASE WHEN side = 'high' THEN temperature END) AS _high_temp,
  max(CASE WHEN side = 'low' THEN temperature END) AS _low_temp,
  max(_load_date) AS _load_date,
  arg_max(_folder_name, _source_path) AS _folder_name,
  max(CASE WHEN side = 'high' THEN _file_name END) AS _high_file,
  max(CASE WHEN side = 'low' THEN _file_name END) AS _low_file,
  max(CASE WHEN recency = 1 THEN NULL WHEN agrees THEN 'same values' ELSE 'other values' END) AS _duplicate
FROM ranked
-- Each reading that lost is a row of its own, which the table's expectations count and leave out.
GROUP BY _reading_date, recency, CASE WHEN recency > 1 THEN side END
