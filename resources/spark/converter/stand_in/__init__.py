"""PySpark's classes under PySpark's names, built on Spark SQL text instead of a cluster.

Names and arguments follow PySpark, so they are in camel case and take whatever a notebook passes.
"""
