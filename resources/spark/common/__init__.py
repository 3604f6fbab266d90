"""What the exporter (DuckDB to Spark) and the translator (Spark to DuckDB) both go by."""
