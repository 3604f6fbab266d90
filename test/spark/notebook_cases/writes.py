# ruff: noqa: F821
"""Tables that several statements change in turn."""

from delta.tables import DeltaTable

people.createOrReplaceTempView("people_view")
spark.sql(
    "CREATE TABLE merged (id BIGINT NOT NULL, name STRING, score DECIMAL(5, 1), note STRING) USING DELTA"
)
spark.sql("""INSERT INTO merged VALUES
    (1, 'old', 1, 'kept'), (2, 'old', 2, NULL), (8, 'old', 8, NULL), (9, 'old', 9, NULL)""")
spark.sql("""
    MERGE INTO merged AS t USING (SELECT * FROM people_view WHERE id <> 3) s ON t.id = s.id
    WHEN MATCHED AND s.score IS NULL THEN DELETE
    WHEN MATCHED THEN UPDATE SET t.name = s.name, score = t.score + s.score
    WHEN NOT MATCHED AND s.score > 0 THEN INSERT (id, name) VALUES (s.id, 'new')
    WHEN NOT MATCHED BY SOURCE AND t.id = 9 THEN UPDATE SET note = 'gone' """)
spark.sql("UPDATE merged SET score = score * 2, name = upper(name) WHERE note IS NOT NULL")
spark.sql("DELETE FROM merged WHERE score = 8")

for batch in (people.filter("id < 4"), people.filter("id > 2").withColumn("name", lit("second"))):
    if spark.catalog.tableExists("upserted"):
        target = DeltaTable.forName(spark, "upserted").alias("t")
        target.merge(
            batch.alias("s"), "t.id = s.id"
        ).whenMatchedUpdateAll().whenNotMatchedInsertAll().execute()
    else:
        batch.write.format("delta").saveAsTable("upserted")
read_before = spark.table("upserted")
teams.write.format("delta").mode("append").option("mergeSchema", "true").saveAsTable("upserted")

cases["sql_statements"] = spark.table("merged")
cases["delta_table"] = read_before
