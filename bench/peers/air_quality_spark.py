"""The pollution tables of the air-quality pipeline in PySpark. Only the index runs in Python."""

from pathlib import Path

from pyspark.sql import Column, DataFrame, SparkSession, Window, WindowSpec
from pyspark.sql import functions as F

from aqi_udf import worst_index
from local_spark import provenance, start_spark, write

RAW = Path("Files/raw/air_pollution")
INDEXED = ["co", "no2", "o3", "so2", "pm2_5", "pm10"]
COMPONENTS = [*INDEXED, "no", "nh3"]
# From millionths of µg/m³ to the units of EPA's tables. As in the template, whole numbers keep means exact.
UNITS = {
    "co": (2445, 1e9 * 2801),
    "no2": (2445, 1e6 * 4601),
    "o3": (2445, 1e6 * 4800),
    "so2": (2445, 1e6 * 6407),
    "pm2_5": (1, 1e6),
    "pm10": (1, 1e6),
}


def millionths(pollutant: str) -> Column:
    return F.rint(F.col(pollutant) * 1e6)


def concentration(pollutant: str, total: Column, count: Column | int = 1) -> Column:
    factor, divisor = UNITS[pollutant]
    return total * factor / (count * divisor)


def moving_mean(pollutant: str, values: Column, window: WindowSpec, least: int = 1) -> Column:
    count = F.count(values).over(window)
    return F.when(count >= least, concentration(pollutant, F.sum(values).over(window), count))


def with_index(rows: DataFrame, name: str) -> DataFrame:
    return (
        rows.withColumn("worst", worst_index())
        .select("*", "worst.*")
        .drop("worst")
        .withColumnRenamed("index", name)
    )


def read_responses(spark: SparkSession) -> DataFrame:
    components = ", ".join(f"`{name}` double" for name in COMPONENTS)
    reading = f"dt long, main struct<aqi double>, components struct<{components}>"
    schema = f"coord struct<lat double, lon double>, list array<struct<{reading}>>"
    origin = provenance(RAW)
    return (
        spark.read.json(str(RAW), schema=schema)
        .withColumns(origin)
        .select("coord.*", *origin, F.posexplode("list").alias("_row_number", "reading"))
        .select(
            F.timestamp_seconds("reading.dt").alias("dt"),
            *["lat", "lon", "reading.main.aqi", "reading.components.*", *origin, "_row_number"],
        )
    )


def cleanse(bronze: DataFrame) -> DataFrame:
    later_first = Window.partitionBy("location", "dt").orderBy(F.desc("_source_path"), F.desc("_row_number"))
    return (
        bronze.where(F.col("dt").isNotNull())
        .withColumn("location", F.concat_ws(",", "lat", "lon"))
        .withColumn("recency", F.row_number().over(later_first))
        .where("recency = 1")
        .select(
            "location",
            F.col("dt").alias("date_time"),
            F.nullif("aqi", F.lit(-9999)).alias("aqi"),
            *(
                F.when((F.col(name) > -999) & (F.col(name) < 1e6), F.col(name)).alias(name)
                for name in COMPONENTS
            ),
        )
    )


def hourly_index(silver: DataFrame) -> DataFrame:
    by_clock = Window.partitionBy("location").orderBy("second")
    means = {
        f"{name}_{hours}hr": moving_mean(name, F.col(f"{name}_m"), by_clock.rangeBetween(1 - hours * 3600, 0))
        for name, hours in [("o3", 8), ("co", 8), ("pm2_5", 24), ("pm10", 24), ("so2", 24)]
    }
    latest = {f"{name}_1hr": concentration(name, F.col(f"{name}_m")) for name in ["o3", "so2", "no2"]}
    working = {"second": F.unix_seconds("date_time"), **{f"{name}_m": millionths(name) for name in INDEXED}}
    return with_index(silver.withColumns(working).withColumns(means | latest).drop(*working), "us_aqi")


def daily_index(processed: DataFrame) -> DataFrame:
    hours = processed.groupBy(
        "location", F.to_date("date_time").alias("date"), F.hour("date_time").alias("hour")
    ).agg(
        F.sum("us_aqi").alias("aqi_sum"),
        F.count("us_aqi").alias("aqi_count"),
        *(F.floor(F.avg(millionths(name)) + 0.5).cast("double").alias(name) for name in INDEXED),
    )
    # An 8-hour mean can start or end at an hour that has no reading.
    clock = hours.select("location", "date").distinct().withColumn("hour", F.explode(F.lit(list(range(24)))))
    by_clock = Window.partitionBy("location").orderBy(F.unix_date("date") * 24 + F.col("hour"))
    means = clock.join(hours, ["location", "date", "hour"], "left").withColumns(
        {
            "o3_8hr": F.when(
                F.col("hour") >= 7, moving_mean("o3", F.col("o3"), by_clock.rangeBetween(0, 7), 6)
            ),
            "co_8hr": moving_mean("co", F.col("co"), by_clock.rangeBetween(-7, 0), 6),
        }
    )
    has_ozone = F.count("o3_8hr") >= 13
    days = means.groupBy("location", "date").agg(
        F.round(F.try_divide(F.sum("aqi_sum"), F.sum("aqi_count"))).cast("int").alias("avg_us_aqi"),
        F.when(has_ozone, F.max("o3_8hr")).alias("o3_8hr"),
        F.when(has_ozone, concentration("o3", F.max("o3"))).alias("o3_1hr"),
        F.max("co_8hr").alias("co_8hr"),
        *(
            F.when(F.count(name) >= 18, concentration(name, F.sum(name), F.count(name))).alias(f"{name}_24hr")
            for name in ["pm2_5", "pm10", "so2"]
        ),
        *(
            F.when(F.count(name) >= 18, concentration(name, F.max(name))).alias(f"{name}_1hr")
            for name in ["so2", "no2"]
        ),
    )
    return with_index(days, "daily_aqi")


def main() -> None:
    with start_spark() as spark:
        bronze = write(read_responses(spark), "bronze_air_pollution")
        silver = write(cleanse(bronze), "silver_air_pollution")
        processed = write(hourly_index(silver), "processed_air_pollution")
        write(daily_index(processed), "agg_aqi")

        day = [F.col("location"), F.to_date("date_time").alias("date")]
        averages = [
            (F.round(F.try_divide(F.sum(millionths(name)), F.count(name) * 1e4)) / 100).alias(f"avg_{name}")
            for name in INDEXED
        ]
        write(silver.groupBy(*day).agg(*averages), "agg_pollutants")
        high_hours = F.count_distinct(F.when(F.col("us_aqi") > 100, F.hour("date_time")))
        write(
            processed.groupBy(*day).agg(high_hours.alias("high_pollution_events")),
            "agg_high_pollution_events",
        )


if __name__ == "__main__":
    main()
