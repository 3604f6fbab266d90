# ruff: noqa: F821
"""Reads of the files of support/untidy_files.py, which lie in `files`."""

cases["quotes"] = spark.read.csv(f"{files}/quotes.csv", header=True)
cases["doubled_quotes"] = spark.read.option("escape", '"').csv(f"{files}/quotes.csv")
cases["inferred"] = spark.read.csv(f"{files}/values.csv", sep="|", inferSchema=True)
cases["declared"] = spark.read.schema(
    "v string, c0 int, c1 double, c2 decimal(10,1), c3 boolean, c4 date, c5 timestamp"
).csv(f"{files}/down.csv", sep="|")
cases["plain"] = (
    spark.read.format("csv").options(header="true", inferSchema="true").load(f"{files}/plain.csv")
)
cases["as_text"] = spark.read.option("header", True).csv(f"{files}/plain.csv")
cases["by_position"] = spark.read.csv(f"{files}/plain.csv", "note int, Id int, x date", header=True)
cases["renamed_by_schema"] = spark.read.csv(
    f"{files}/plain.csv", "a long, b float, c date, d string", header=True
)
cases["headers"] = spark.read.csv(f"{files}/headers.csv", header=True)
cases["options"] = spark.read.csv(
    f"{files}/lines.csv",
    sep=";",
    header=True,
    multiLine=True,
    comment="#",
    nullValue="N/A",
    ignoreLeadingWhiteSpace=True,
    ignoreTrailingWhiteSpace=True,
)
cases["bad_bytes"] = spark.read.csv(f"{files}/latin.csv", header=True)
cases["latin"] = spark.read.csv(f"{files}/latin.csv", header=True, encoding="ISO-8859-1")
cases["patterns"] = spark.read.csv(
    f"{files}/dated.csv",
    header=True,
    inferSchema=True,
    dateFormat="dd/MM/yyyy",
    timestampFormat="dd/MM/yyyy HH:mm",
)
cases["folder"] = (
    spark.read.csv(f"{files}/folder", header=True).select("*", "_metadata.file_name").toDF("x", "y", "f")
)
cases["recursive"] = spark.read.csv(
    f"{files}/folder", "a int, b double", header=True, recursiveFileLookup=True
)
cases["partitions"] = spark.read.csv(f"{files}/parted", header=True)
cases["json_lines"] = spark.read.json(f"{files}/lines.json")
cases["json_declared"] = spark.read.json(
    f"{files}/lines.json", "z int, q int, S string, a struct<x:string>, gone date"
)
cases["json_wrapped"] = spark.read.option("multiline", "true").json(f"{files}/wrapped.json")
cases["json_array"] = spark.read.json(f"{files}/array.json", "id long, on date", multiLine=True)
cases["parquet"] = spark.read.parquet(f"{files}/typed.parquet")
cases["times_of_day"] = spark.read.csv(f"{files}/times.csv", header=True, inferSchema=True).select(
    F.date_format("at", "HH:mm:ss")
)
cases["text"] = spark.read.text(f"{files}/log.txt")
cases["returns_in_quotes"] = spark.read.csv(f"{files}/returns.csv", header=True, multiLine=True, escape='"')
