"""Other people's data, read in place beside the checkout, and laid out for the templates."""

import csv
from pathlib import Path

import pytest

from support.lakehouse import CHECKOUT, Lakehouse

TEMPLATES = ["stocks", "temperatures", "air-quality", "bike-sharing", "iot"]
_COPIES = {
    "stocks": {"stocks/nasdaq_trades.csv": "stocks"},
    "air-quality": {
        "air/air_pollution/open_weather_air_pollution.json": "air_pollution",
        "air/historical_weather/2025-02-12_to_2025-02-19.json": "historical_weather",
        "air/historical_weather/2025-02-19_to_2025-02-26.json": "historical_weather",
    },
    "bike-sharing": {"bikes/hour.csv": "bike_sharing", "bikes/day.csv": "bike_sharing"},
    "iot": {"bikes/iot_devices.json": "iot"},
}


def sample(name: str) -> Path:
    """Skips the test where the samples are absent."""
    folder = CHECKOUT.parent / "shared/samples"
    if not folder.exists():
        pytest.skip("needs ../shared/samples")
    return folder / name


def add_template(lake: Lakehouse, template: str) -> None:
    """Adds the template and its real input files, and does not run it."""
    if template == "temperatures":
        lake.write(_deliveries())
    else:
        for name, folder in _COPIES[template].items():
            lake.write({f"Files/raw/{folder}/{Path(name).name}": sample(name).read_bytes()})
    lake.tarn("add", template, *(["--map", "symbol=id"] if template == "stocks" else []))


def _deliveries() -> dict[str, str]:
    """Two full deliveries of Seattle's temperatures, and incremental ones that overlap the last."""
    with sample("temperatures/SeattleWeather.csv").open(newline="") as file:
        days = list(csv.DictReader(file))
    spans = [
        ("full", "2015-01-01", "2016-12-31"),
        ("full", "2015-01-01", "2017-12-31"),
        ("incremental", "2017-12-01", "2018-03-31"),
        ("incremental", "2018-03-01", "2018-09-30"),
    ]
    return {
        f"Files/raw/weather/{kind}/{last}/{name}_temps.csv": "date,temp\n"
        + "".join(f"{day['DATE']},{day[column]}\n" for day in days if first <= day["DATE"] <= last)
        for kind, first, last in spans
        for name, column in [("high", "TMAX"), ("low", "TMIN")]
    }
