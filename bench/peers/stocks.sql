COPY (
  SELECT
    symbol,
    price,
    timestamp,
    make_timestamp(epoch_us(now())) AS _load_date,
    parse_path(filename)[-2] AS _folder_name,
    parse_filename(filename) AS _file_name,
    filename AS _source_path
  FROM read_csv('Files/raw/stocks/*.csv', header = true, auto_detect = false, filename = true,
    columns = { symbol: 'VARCHAR', price: 'DOUBLE', timestamp: 'TIMESTAMP' })
) TO 'duckdb/raw_stock_data/data.parquet';

-- Bronze is in the order of the files and their rows, so its row number settles a tie.
-- Packed into one number with the time within the minute, it compares faster than a struct.
CREATE TABLE minutes AS
SELECT
  symbol,
  CAST(minute_start AS DATE) AS datestamp,
  CAST(hour(minute_start) AS INTEGER) AS hour,
  CAST(minute(minute_start) AS INTEGER) AS minute,
  * EXCLUDE (symbol)
FROM (
  SELECT
    symbol,
    min(price) AS price_min,
    max(price) AS price_max,
    arg_max(price, (epoch_us(timestamp) % 60000000 << 37) + file_row_number) AS price_last,
    date_trunc('minute', timestamp) AS minute_start
  FROM 'duckdb/raw_stock_data/data.parquet'
  WHERE symbol <> '' AND NOT isnan(price) AND price <> 0 AND timestamp IS NOT NULL
  GROUP BY ALL
);

CREATE TABLE hours AS
SELECT
  symbol,
  datestamp,
  hour,
  min(price_min) AS price_min,
  max(price_max) AS price_max,
  arg_max(price_last, minute) AS price_last,
  date_trunc('hour', min(minute_start)) AS hour_start
FROM minutes
GROUP BY ALL;

COPY minutes TO 'duckdb/stocks_minute_agg/data.parquet';
COPY hours TO 'duckdb/stocks_hour_agg/data.parquet';
COPY (
  SELECT symbol, datestamp, min(price_min) AS price_min, max(price_max) AS price_max, arg_max(price_last, hour) AS price_last
  FROM hours
  GROUP BY ALL
) TO 'duckdb/stocks_day_agg/data.parquet';
