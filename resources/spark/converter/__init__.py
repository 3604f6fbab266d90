"""Turns Spark notebooks into the parts of a pipeline.

The notebooks run once against a stand-in `spark` that holds no rows. Each DataFrame is Spark SQL, each write
is recorded in a catalog, and at the end `translator` turns what was recorded into DuckDB's SQL.
"""
