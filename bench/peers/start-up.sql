-- Does nothing, so that its time is that of starting DuckDB.
SELECT 1;
