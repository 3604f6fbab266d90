CREATE TABLE bronze AS
SELECT
  date AS _reading_date,
  temp AS _reading_temp,
  make_timestamp(epoch_us(now())) AS _load_date,
  parse_path(filename)[-2] AS _folder_name,
  parse_filename(filename) AS _file_name,
  filename AS _source_path
-- The default buffer is far larger than these files need.
FROM read_csv('Files/raw/weather/incremental/*/*.csv', header = true, auto_detect = false, filename = true,
  columns = { date: 'DATE', temp: 'DOUBLE' }, buffer_size = 16384, max_line_size = 1024);

CREATE TABLE silver AS
SELECT
  _reading_date,
  arg_max(_reading_temp, _source_path) FILTER (_file_name ILIKE 'high%') AS _high_temp,
  arg_max(_reading_temp, _source_path) FILTER (_file_name ILIKE 'low%') AS _low_temp,
  max(_load_date) AS _load_date,
  arg_max(_folder_name, _source_path) AS _folder_name,
  arg_max(_file_name, _source_path) FILTER (_file_name ILIKE 'high%') AS _high_file,
  arg_max(_file_name, _source_path) FILTER (_file_name ILIKE 'low%') AS _low_file
FROM bronze
GROUP BY ALL
HAVING _high_temp IS NOT NULL AND _low_temp IS NOT NULL;

COPY bronze TO 'duckdb/bronze_weather_incr/data.parquet';
COPY silver TO 'duckdb/silver_weather_incr/data.parquet';
COPY (
  SELECT
    CAST(date_trunc('month', _reading_date) AS DATE) AS month,
    avg(_high_temp) AS avg_high,
    avg(_low_temp) AS avg_low,
    max(_high_temp) AS max_high,
    min(_low_temp) AS min_low,
    count(*) AS days
  FROM silver
  GROUP BY ALL
) TO 'duckdb/gold_weather_monthly/data.parquet';
