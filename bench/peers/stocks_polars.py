"""The stocks pipeline in Polars, on its streaming engine."""

from datetime import UTC, datetime
from pathlib import Path

import polars as pl

SCHEMA = pl.Schema({"symbol": pl.String(), "price": pl.Float64(), "timestamp": pl.Datetime("us")})


def write(rows: pl.LazyFrame, table: str) -> pl.LazyFrame:
    file = Path("polars", table, "data.parquet")
    rows.sink_parquet(file, compression="snappy", mkdir=True)
    return pl.scan_parquet(file)


def read_ticks(file: Path, load_date: datetime) -> pl.LazyFrame:
    return pl.scan_csv(file, schema=SCHEMA).with_columns(
        _load_date=pl.lit(load_date),
        _folder_name=pl.lit(file.parent.name, pl.Categorical),
        _file_name=pl.lit(file.name, pl.Categorical),
        _source_path=pl.lit(file.as_posix(), pl.Categorical),
    )


def by_minute(ticks: pl.LazyFrame) -> pl.LazyFrame:
    price, time, start = pl.col("price"), pl.col("timestamp"), pl.col("minute_start")
    # Bronze is in the order of the files and their rows, so its row number settles a tie.
    recency = time.dt.epoch("us") % 60_000_000 * 2**37 + pl.col("index")
    return (
        ticks.with_row_index()
        .filter(pl.col("symbol") != "", price.is_not_nan(), price != 0, time.is_not_null())
        .with_columns(recency=recency, minute_start=time.dt.truncate("1m"))
        .group_by("symbol", "minute_start")
        .agg(price_min=price.min(), price_max=price.max(), price_last=price.max_by("recency"))
        .with_columns(datestamp=start.dt.date(), hour=start.dt.hour(), minute=start.dt.minute())
    )


def roll_up(rows: pl.LazyFrame, keys: list[str], order: str) -> pl.LazyFrame:
    return rows.group_by(keys).agg(
        pl.col("price_min").min(), pl.col("price_max").max(), pl.col("price_last").max_by(order)
    )


def main() -> None:
    now = datetime.now(UTC)
    files = sorted(Path("Files/raw/stocks").glob("*.csv"))
    ticks = write(pl.concat(read_ticks(file, now) for file in files), "raw_stock_data")
    minutes = write(by_minute(ticks), "stocks_minute_agg")
    minutes = minutes.with_columns(hour_start=pl.col("minute_start").dt.truncate("1h"))
    hours = write(
        roll_up(minutes, ["symbol", "datestamp", "hour", "hour_start"], "minute"), "stocks_hour_agg"
    )
    write(roll_up(hours, ["symbol", "datestamp"], "hour"), "stocks_day_agg")


if __name__ == "__main__":
    main()
