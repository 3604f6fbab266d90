WITH minutes AS (
  SELECT *, minute_start - minute * INTERVAL 1 MINUTE AS hour_start
  FROM stocks_minute_agg
)
SELECT
  symbol,
  datestamp,
  hour,
  min(price_min) AS price_min,
  max(price_max) AS price_max,
  arg_max(price_last, minute) AS price_last,
  hour_start
FROM minutes
GROUP BY symbol, datestamp, hour, hour_start
