"""The stocks pipeline in PySpark, writing Delta tables."""

from pathlib import Path

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from local_spark import provenance, start_spark, write

RAW = Path("Files/raw/stocks")


def read_ticks(spark: SparkSession) -> DataFrame:
    # Spark has no row number for CSV. While no file is split, a row's place in its partition serves.
    spark.conf.set("spark.sql.files.minPartitionNum", 1)
    names = sorted(file.name for file in RAW.glob("*.csv"))
    rank = F.array_position(F.lit(names), F.col("_metadata.file_name"))
    return spark.read.csv(
        str(RAW),
        schema="symbol string, price double, timestamp timestamp",
        header=True,
    ).withColumns({**provenance(RAW), "_row_order": rank * 2**25 + F.monotonically_increasing_id() % 2**25})


def by_minute(ticks: DataFrame) -> DataFrame:
    price, time = F.col("price"), F.col("timestamp")
    # One number rather than a struct, which would turn the hash aggregation into a sort.
    recency = F.unix_micros(time) % 60_000_000 * 2**37 + F.col("_row_order")
    start = F.col("minute_start")
    return (
        ticks.where((F.col("symbol") != "") & ~F.isnan(price) & (price != 0) & time.isNotNull())
        .groupBy("symbol", F.date_trunc("minute", time).alias("minute_start"))
        .agg(
            F.min(price).alias("price_min"),
            F.max(price).alias("price_max"),
            F.max_by(price, recency).alias("price_last"),
        )
        .withColumns({"datestamp": F.to_date(start), "hour": F.hour(start), "minute": F.minute(start)})
    )


def roll_up(rows: DataFrame, keys: list[str], order: str) -> DataFrame:
    return rows.groupBy(*keys).agg(
        F.min("price_min").alias("price_min"),
        F.max("price_max").alias("price_max"),
        F.max_by("price_last", order).alias("price_last"),
    )


def main() -> None:
    with start_spark() as spark:
        ticks = write(read_ticks(spark), "raw_stock_data")
        minutes = write(by_minute(ticks), "stocks_minute_agg")
        minutes = minutes.withColumn("hour_start", F.date_trunc("hour", "minute_start"))
        keys = ["symbol", "datestamp"]
        hours = write(roll_up(minutes, [*keys, "hour", "hour_start"], "minute"), "stocks_hour_agg")
        write(roll_up(hours, keys, "hour"), "stocks_day_agg")


if __name__ == "__main__":
    main()
