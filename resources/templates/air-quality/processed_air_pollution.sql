-- Readings are summed as whole millionths and divided once. Such a sum is exact in any order, so a
-- mean of exactly 9.1 is 9.1, and is never truncated to 9.0.
WITH millionths AS (
  SELECT
    *,
    CAST(floor(epoch(date_time)) AS BIGINT) AS epoch_second,
    round(o3 * 1e6) AS o3_m,
    round(pm2_5 * 1e6) AS pm2_5_m,
    round(pm10 * 1e6) AS pm10_m,
    round(co * 1e6) AS co_m,
    round(so2 * 1e6) AS so2_m,
    round(no2 * 1e6) AS no2_m
  FROM silver_air_pollution
),
means AS (
  SELECT
    location, date_time, local_time, aqi, co, "no", no2, o3, so2, pm2_5, pm10, nh3,
    sum(o3_m) OVER last_8h * volume / (count(o3_m) OVER last_8h * 1e6 * o3_mass) AS o3_8hr,
    o3_m * volume / (1e6 * o3_mass) AS o3_1hr,
    sum(pm2_5_m) OVER last_24h / (count(pm2_5_m) OVER last_24h * 1e6) AS pm2_5_24hr,
    sum(pm10_m) OVER last_24h / (count(pm10_m) OVER last_24h * 1e6) AS pm10_24hr,
    sum(co_m) OVER last_8h * volume / (count(co_m) OVER last_8h * 1e9 * co_mass) AS co_8hr,
    so2_m * volume / (1e6 * so2_mass) AS so2_1hr,
    sum(so2_m) OVER last_24h * volume / (count(so2_m) OVER last_24h * 1e6 * so2_mass) AS so2_24hr,
    no2_m * volume / (1e6 * no2_mass) AS no2_1hr
  FROM millionths
  CROSS JOIN gas_factors
  -- By the clock, not by rows: after t - 8 h (or 24 h), up to t.
  WINDOW
    last_8h AS (PARTITION BY location ORDER BY epoch_second RANGE BETWEEN 28799 PRECEDING AND CURRENT ROW),
    last_24h AS (PARTITION BY location ORDER BY epoch_second RANGE BETWEEN 86399 PRECEDING AND CURRENT ROW)
),
concentrations AS (
  SELECT
    location,
    date_time,
    measure,
    steps_per_unit * CASE measure
      WHEN 'pm2_5_24hr' THEN pm2_5_24hr
      WHEN 'pm10_24hr' THEN pm10_24hr
      WHEN 'o3_8hr' THEN o3_8hr
      WHEN 'o3_1hr' THEN o3_1hr
      WHEN 'no2_1hr' THEN no2_1hr
      WHEN 'so2_1hr' THEN so2_1hr
      WHEN 'so2_24hr' THEN so2_24hr
      WHEN 'co_8hr' THEN co_8hr
    END AS steps
  FROM means
  CROSS JOIN aqi_measures
),
truncated AS (
  SELECT location, date_time, measure, CASE WHEN steps < 0 THEN 0 ELSE floor(steps) END AS step
  FROM concentrations
),
indices AS (
  SELECT
    location,
    date_time,
    pollutant,
    category,
    tie_order,
    CAST(round(aqi_low + rise * (step - first_step) / run) AS INTEGER) AS aqi
  FROM truncated AS t
  JOIN aqi_lines AS l ON l.measure = t.measure AND step >= first_step AND step < end_step
),
worst AS (
  SELECT
    location,
    date_time,
    max(aqi) AS aqi,
    arg_max(pollutant, aqi * 10 - tie_order) AS main_pollutant,
    arg_max(category, aqi) AS category
  FROM indices
  GROUP BY location, date_time
)
SELECT m.*, w.aqi AS us_aqi, w.main_pollutant, w.category
FROM means AS m
LEFT JOIN worst AS w ON w.location = m.location AND w.date_time = m.date_time
