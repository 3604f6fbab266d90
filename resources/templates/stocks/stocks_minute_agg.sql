WITH minutes AS (
  SELECT
    symbol,
    date_trunc('minute', timestamp) AS minute_start,
    min(price) AS price_min,
    max(price) AS price_max,
    -- Among ticks with the same timestamp, the later file wins, and then the later row.
    arg_max(price, (timestamp, _source_path, _row_number)) AS price_last
  FROM raw_stock_data
  GROUP BY symbol, date_trunc('minute', timestamp)
)
SELECT
  symbol,
  CAST(minute_start AS DATE) AS datestamp,
  CAST(hour(minute_start) AS INTEGER) AS hour,
  CAST(minute(minute_start) AS INTEGER) AS minute,
  price_min,
  price_max,
  price_last,
  minute_start
FROM minutes
