# ruff: noqa: F821
"""The DataFrame API. `spark` and `cases` are given, as in the other notebooks here."""

import datetime
import decimal
from functools import reduce

from pyspark.sql import Row, Window
from pyspark.sql import functions as F
from pyspark.sql import types as T
from pyspark.sql.functions import col, lit

day = datetime.date
people = spark.createDataFrame(
    [
        (1, "Ann", "a", 10.5, day(2024, 1, 31), None),
        (2, " bob ", "a", None, day(2024, 2, 29), 1),
        (3, None, "b", float("nan"), None, 1),
        (4, "Dee's", None, -2.5, day(2023, 12, 31), 3),
        (5, "", "b", 7.0, day(2024, 1, 31), 9),
    ],
    "id int, name string, team string, score double, joined date, boss int",
)
teams = spark.createDataFrame(
    [("a", "Red", 1), ("c", "Blue", 2), (None, "None", 3)], ["team", "name", "size"]
)
nested = people.select(
    "id",
    F.array("id", "boss").alias("pair"),
    F.struct("name", (col("id") * 2).alias("twice")).alias("info"),
    F.create_map(lit("k"), "team").alias("tags"),
)
by_team = Window.partitionBy("team").orderBy(col("id").desc())
a, b = people.alias("a"), people.alias("b")
later = people.filter("id > 1").withColumnRenamed("id", "other")

cases["default_names"] = people.select(
    col("id") + 1, F.upper("name"), col("id").cast("long"), lit(1), -col("id")
)
cases["operators"] = people.select(
    *[
        c.alias(f"c{i}")
        for i, c in enumerate(
            [
                1 - col("id"),
                col("id") / 2,
                7 % col("id"),
                col("id") ** 2,
                ~(col("id") > 2) | col("name").isNull(),
                col("boss").eqNullSafe(None),
                col("id") * 0.1,
                col("id").between(2, 4),
                col("team").isin("a", "x"),
                col("id").isin([]),
                col("name").substr(1, 2),
                col("name").startswith("A"),
                col("name").contains("'"),
                col("name").like("%e%"),
                col("name").rlike(r"\s"),
            ]
        )
    ]
)
cases["literals"] = people.select(
    *[
        lit(v).alias(f"c{i}")
        for i, v in enumerate(
            [-1, 2**40, 1e-7, "a\\b\n{}", True, decimal.Decimal("1.50"), day(2024, 1, 2), [1, 2]]
        )
    ]
)
cases["replaced_in_turn"] = (
    people.withColumn("ID", col("id") + 1).withColumn("boss", col("id") * 2).drop("name", "x")
)
cases["swapped"] = people.withColumns({"id": col("boss"), "boss": col("id")}).withColumnsRenamed(
    {"team": "a b"}
)
cases["renamed_over"] = (
    people.select(col("id").alias("boss"), col("boss").alias("id")).filter("id = 1").orderBy("id")
)
cases["filter_on_dropped"] = people.select("name").filter(col("id") > 2)
cases["sort_on_dropped"] = people.select("name").orderBy(col("id").desc()).limit(2)
cases["sorted_then_cut"] = people.orderBy(["team", "id"], ascending=[False, True]).select("id").limit(3)
cases["nulls_last"] = (
    people.sort(F.asc_nulls_last("boss"), F.desc("id")).withColumn("id", -col("id")).limit(2)
)
cases["filter_after_window"] = people.withColumn("n", F.count("*").over(Window.partitionBy())).filter(
    "id > 3"
)
cases["windows"] = people.select(
    "id",
    F.row_number().over(by_team).alias("n"),
    F.lag("id", default=0).over(by_team).alias("l"),
    F.sum("id").over(by_team.rowsBetween(Window.unboundedPreceding, -1)).alias("s"),
    F.last("boss", ignorenulls=True).over(by_team).alias("b"),
    F.expr("rank() over (order by joined)").alias("r"),
    F.expr("max(id)").over(by_team.rangeBetween(-1, 1)).alias("m"),
)
cases["expressions"] = people.selectExpr(
    "*", "id + 1 AS next", "upper(name) big", "cast(boss as string)", "1"
).drop("boss")
cases["when"] = people.select(F.when(col("id") < 2, "low").when(col("id") < 4, col("name")).alias("w"))
cases["texts"] = people.select(
    F.concat_ws("-", "name", "team").alias("a"),
    F.lpad("name", 6, "*").alias("b"),
    F.split("name", "e").getItem(0).alias("c"),
    F.regexp_extract("name", "([a-z])", 1).alias("d"),
    F.instr("name", "e").alias("e"),
    F.translate("name", "ab", "x").alias("f"),
    F.sha2("name", 256).alias("g"),
    F.substring_index("name", "e", 1).alias("h"),
    F.locate("e", "name").alias("i"),
    F.round("score", scale=0).alias("j"),
)
cases["dates"] = people.select(
    F.date_format("joined", "yyyy-MM").alias("a"),
    F.trunc("joined", "month").alias("b"),
    F.date_add("joined", "id").alias("c"),
    F.datediff(lit("2024-03-01"), "joined").alias("d"),
    F.date_trunc("year", "joined").alias("e"),
    F.expr("joined + INTERVAL 1 DAY").alias("f"),
)
cases["grouped"] = people.groupBy("team").agg(
    F.sum("id"), F.count("*"), F.countDistinct("boss").alias("n"), F.mean("id")
)
cases["grouped_by_expression"] = (
    people.groupBy(F.year("joined").alias("id"), lit("x")).count().filter(col("count") > 1)
)
cases["grouped_briefly"] = (
    people.drop("score").groupBy("team").max().join(people.groupBy("team").agg({"id": "min"}), "team")
)
cases["whole"] = (
    people.select(F.max("id").alias("m")).withColumn("x", lit(1)).crossJoin(people.agg(F.min("name")))
)
cases["rollup"] = people.rollup("team", "boss").agg(F.sum("id").alias("s"))
cases["pivot"] = people.groupBy("joined").pivot("team", ["a", "b"]).count()
cases["pivot_of_two"] = (
    people.groupBy("boss").pivot("team", ["a", "z"]).agg(F.sum("id").alias("s"), F.max("name").alias("m"))
)
cases["unpivot"] = people.unpivot("name", ["id", "boss"], "what", "value")
cases["distinct"] = people.select("team", "joined").distinct().drop("joined")
cases["duplicates"] = people.dropDuplicates(["team"]).select("team")
cases["using_inner"] = people.join(teams, "team", "inner")
cases["using_right"] = people.join(teams, "team", "right")
cases["using_full"] = people.join(teams, "team", "full")
cases["using_left_anti"] = people.join(teams, "team", "left_anti")
cases["both_keys"] = people.join(teams, ["team"], "outer").select(
    people.team, teams["team"], "team", teams.name
)
cases["join_on"] = people.join(teams, people.team == teams.team, "left").drop(teams.team).drop(people.name)
cases["join_star"] = people.join(teams, [people.team == teams.team, teams.size > 0]).select(
    people["*"], teams.size
)
cases["self_join"] = (
    a.join(b, col("a.boss") == col("b.id"), "left")
    .withColumn("x", lit(1))
    .filter("x = 1")
    .select("a.*", F.expr("b.name").alias("chief"))
)
cases["self_join_renamed"] = people.join(later, people.id == later.other - 1).select("id", "other")
cases["three_way"] = (
    a.join(teams.alias("t"), "team")
    .join(b.select(col("id").alias("boss"), "score"), "boss", "left")
    .groupBy("t.name")
    .count()
)
cases["union"] = (
    people.select("id", "name").union(teams.select("size", "team")).union(people.select("boss", "team"))
)
cases["union_by_name"] = reduce(
    lambda x, y: x.unionByName(y, allowMissingColumns=True), [people, teams, later]
)
cases["set_operations"] = (
    people.select("team")
    .exceptAll(teams.select("team"))
    .union(a.select("team").intersect(teams.select("team")))
)
cases["fill"] = (
    people.fillna(0.7).fillna("?", subset=["team"]).na.fill({"name": "none", "joined": "2000-01-01"})
)
cases["drop_missing"] = (
    people.dropna(subset=["score", "team"]).union(people.na.drop(thresh=5)).union(people.dropna("all"))
)
cases["replace"] = people.replace({"a": "b", "b": None}).na.replace([1, 3], [3, 1], "boss")
cases["nested"] = nested.select(
    "info.*",
    col("pair")[1].alias("p"),
    nested.info.twice.alias("t"),
    col("tags")["k"].alias("k"),
    "info.name",
)
cases["explode"] = nested.withColumn("n", F.explode("pair")).filter("n > 1").select("id", "n")
cases["posexplode"] = nested.select("id", F.posexplode("pair")).union(
    nested.select("id", F.posexplode_outer("pair").alias("a", "b"))
)
cases["lambdas"] = nested.select(
    F.transform("pair", lambda x: x + col("id")).alias("t"), F.exists("pair", lambda x: x > 3).alias("e")
)
cases["json"] = people.select(
    F.from_json(lit('{"a": 1}'), T.StructType().add("a", "integer")).alias("j")
).select("j.a")
cases["by_schema"] = people.select(
    [F.trim(f.name).alias(f.name) if isinstance(f.dataType, T.StringType) else f.name for f in people.schema]
)
cases["rows"] = spark.createDataFrame([Row(b=1, a="x"), Row(b=None, a="y")]).crossJoin(
    spark.createDataFrame([{"z": 1.5, "y": True}])
)
cases["no_rows"] = spark.createDataFrame([], people.schema).union(people.limit(0)).agg(F.count("id"))
cases["range"] = spark.range(1, 10, 4).toDF("n").transform(lambda df: df.cache().repartition(2))
cases["sql"] = spark.sql("WITH p AS (SELECT * FROM {p} WHERE id > 3) SELECT id, id FROM p", p=people)

records = spark.sql("""
    SELECT id, CASE WHEN id > 0 THEN named_struct('a', id, 'b', named_struct('c', 'x', 'd', 2)) END AS r
    FROM range(3)""")
cases["changed_fields"] = records.select(
    records.colRegex("`I.`"),
    F.to_json(col("r").withField("A", lit("new")).withField("b.e", col("id") + 1)).alias("added"),
    F.to_json(col("r").dropFields("b.c", "missing")).alias("dropped"),
)
cases["sorted_by_aggregate"] = people.groupBy("team").agg(F.sum("id")).orderBy(F.sum("id").desc()).limit(1)
cases["json_by_example"] = people.select(
    F.from_json(lit('{"b": [1], "a": 2}'), F.schema_of_json('{"b": [1, 2.5], "a": null, "c": 1}')).alias("j")
).select("j.*")
