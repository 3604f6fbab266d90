"""The stocks pipeline in pandas, reading and writing with pyarrow."""

from __future__ import annotations

from pathlib import Path

import pandas as pd

ROLL_UP = {"price_min": "min", "price_max": "max", "price_last": "last"}


def write(rows: pd.DataFrame, table: str) -> None:
    folder = Path("pandas", table)
    folder.mkdir(parents=True)
    if "datestamp" in rows:
        rows = rows.astype({"datestamp": "date32[pyarrow]"})
    rows.to_parquet(folder / "data.parquet", index=False)


def read_ticks(files: list[Path]) -> pd.DataFrame:
    parts = [pd.read_csv(file, engine="pyarrow") for file in files]
    lengths = [len(part) for part in parts]

    def per_file(values: list[str]) -> pd.Categorical[str]:
        return pd.Categorical(values).repeat(lengths)

    return pd.concat(parts, ignore_index=True).assign(
        _load_date=pd.Timestamp.now("UTC"),
        _folder_name=per_file([file.parent.name for file in files]),
        _file_name=per_file([file.name for file in files]),
        _source_path=per_file([file.as_posix() for file in files]),
    )


def by_minute(ticks: pd.DataFrame) -> pd.DataFrame:
    # Grouping drops the rows that have no symbol or no timestamp.
    clean = ticks.loc[ticks["price"].notna() & (ticks["price"] != 0), ["symbol", "price", "timestamp"]]
    # A stable sort leaves tied ticks in the order of the files and their rows.
    clean = clean.sort_values("timestamp", kind="stable", ignore_index=True)
    minutes = (
        clean.assign(minute_start=clean["timestamp"].dt.floor("min"))
        .groupby(["symbol", "minute_start"], as_index=False)
        .agg(price_min=("price", "min"), price_max=("price", "max"), price_last=("price", "last"))
    )
    start = minutes["minute_start"].dt
    return minutes.assign(datestamp=start.normalize(), hour=start.hour, minute=start.minute)


def main() -> None:
    ticks = read_ticks(sorted(Path("Files/raw/stocks").glob("*.csv")))
    write(ticks, "raw_stock_data")
    minutes = by_minute(ticks)
    write(minutes, "stocks_minute_agg")
    hours = (
        minutes.assign(hour_start=minutes["minute_start"].dt.floor("h"))
        .groupby(["symbol", "datestamp", "hour", "hour_start"], as_index=False)
        .agg(ROLL_UP)
    )
    write(hours, "stocks_hour_agg")
    write(hours.groupby(["symbol", "datestamp"], as_index=False).agg(ROLL_UP), "stocks_day_agg")


if __name__ == "__main__":
    main()
