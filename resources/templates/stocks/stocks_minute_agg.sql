-- Among ticks with the same timestamp, the later file wins, and then the later row.
WITH file_minutes AS (
  SELECT
    symbol,
    date_trunc('minute', timestamp) AS minute_start,
    _source_path,
    min(price) AS price_min,
    max(price) AS price_max,
    max(timestamp) AS last_time,
    -- Microseconds into the minute, then the row, as one number: twice as fast to compare as a pair.
    arg_max(price, microsecond(timestamp) * 100000000000 + _row_number) AS price_last
  FROM raw_stock_data
  GROUP BY symbol, date_trunc('minute', timestamp), _source_path
),
minutes AS (
  SELECT
    symbol,
    minute_start,
    timezone($time_zone, CAST(minute_start AS TIMESTAMPTZ)) AS local_time,
    min(price_min) AS price_min,
    max(price_max) AS price_max,
    arg_max(price_last, (last_time, _source_path)) AS price_last
  FROM file_minutes
  GROUP BY symbol, minute_start
)
SELECT
  symbol,
  CAST(local_time AS DATE) AS datestamp,
  CAST(hour(local_time) AS INTEGER) AS hour,
  CAST(minute(local_time) AS INTEGER) AS minute,
  price_min,
  price_max,
  price_last,
  minute_start
FROM minutes
