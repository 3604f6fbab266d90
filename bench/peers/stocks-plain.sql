-- The stocks job as a person would write it for DuckDB: no provenance, log, checks or rule for ties.
COPY (
  FROM read_csv('Files/raw/stocks/*.csv', auto_detect = false, header = true, filename = true,
    columns = {symbol: 'varchar', price: 'double', timestamp: 'timestamp'})
) TO 'plain/ticks.parquet';

COPY (
  SELECT symbol, date_trunc('minute', t.timestamp) AS "timestamp", min(price) AS low, max(price) AS high, arg_max(price, t.timestamp) AS price
  FROM 'plain/ticks.parquet' AS t WHERE t.price <> 0 GROUP BY 1, 2
) TO 'plain/minutes.parquet';

COPY (
  SELECT symbol, date_trunc('hour', t.timestamp) AS "timestamp", min(low) AS low, max(high) AS high, arg_max(price, t.timestamp) AS price
  FROM 'plain/minutes.parquet' AS t GROUP BY 1, 2
) TO 'plain/hours.parquet';

COPY (
  SELECT symbol, date_trunc('day', t.timestamp) AS "timestamp", min(low) AS low, max(high) AS high, arg_max(price, t.timestamp) AS price
  FROM 'plain/hours.parquet' AS t GROUP BY 1, 2
) TO 'plain/days.parquet';
