SELECT
  symbol,
  datestamp,
  min(price_min) AS price_min,
  max(price_max) AS price_max,
  arg_max(price_last, hour_start) AS price_last
FROM stocks_hour_agg
GROUP BY symbol, datestamp
