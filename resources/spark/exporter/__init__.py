"""Turns the plan of a pipeline into a Spark job.

sqlglot parses the SQL. Its own Spark output keeps the look of a query but not always its meaning, so each
construct is written here, by the types of its operands. What has no rule is refused.
"""
