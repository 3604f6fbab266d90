SELECT
  symbol,
  datestamp,
  hour,
  min(price_min) AS price_min,
  max(price_max) AS price_max,
  arg_max(price_last, minute) AS price_last,
  date_trunc('hour', min(minute_start)) AS hour_start
FROM stocks_minute_agg
GROUP BY symbol, datestamp, hour
