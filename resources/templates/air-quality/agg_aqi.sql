-- EPA's daily index. As in processed_air_pollution, readings are summed as whole millionths.
WITH hours AS (
  SELECT
    location,
    CAST(local_time AS DATE) AS date,
    hour(local_time) AS hour_of_day,
    sum(us_aqi) AS aqi_sum,
    count(us_aqi) AS aqi_count,
    -- Several readings within an hour count as one hour.
    round(sum(round(o3 * 1e6)) / count(o3)) AS o3,
    round(sum(round(pm2_5 * 1e6)) / count(pm2_5)) AS pm2_5,
    round(sum(round(pm10 * 1e6)) / count(pm10)) AS pm10,
    round(sum(round(co * 1e6)) / count(co)) AS co,
    round(sum(round(so2 * 1e6)) / count(so2)) AS so2,
    round(sum(round(no2 * 1e6)) / count(no2)) AS no2
  FROM processed_air_pollution
  GROUP BY location, CAST(local_time AS DATE), hour(local_time)
),
-- An 8-hour mean can start or end at an hour that has no reading.
clock AS (
  SELECT location, date, hour_of_day, CAST(epoch(CAST(date AS TIMESTAMP)) / 3600 AS BIGINT) + hour_of_day AS hour_number
  FROM (SELECT DISTINCT location, date FROM hours) AS dates
  CROSS JOIN (
    VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9), (10), (11),
      (12), (13), (14), (15), (16), (17), (18), (19), (20), (21), (22), (23)
  ) AS day_hours (hour_of_day)
),
-- Ozone's means start from 07:00 to 23:00, and CO's end in the day. Each needs 6 of its 8 hours.
eight_hour_means AS (
  SELECT
    location, date, aqi_sum, aqi_count, pm2_5, pm10, o3, co, volume, o3_mass, co_mass,
    CASE WHEN hour_of_day >= 7 AND count(o3) OVER next_8h >= 6
      THEN sum(o3) OVER next_8h * volume / (count(o3) OVER next_8h * 1e6 * o3_mass)
    END AS o3_8hr,
    CASE WHEN count(co) OVER last_8h >= 6
      THEN sum(co) OVER last_8h * volume / (count(co) OVER last_8h * 1e9 * co_mass)
    END AS co_8hr,
    o3 * volume / (1e6 * o3_mass) AS o3_1hr,
    no2 * volume / (1e6 * no2_mass) AS no2_1hr,
    so2 * volume AS so2_scaled,
    1e6 * so2_mass AS so2_divisor
  FROM clock
  LEFT JOIN hours USING (location, date, hour_of_day)
  CROSS JOIN gas_factors
  WINDOW
    next_8h AS (PARTITION BY location ORDER BY hour_number RANGE BETWEEN CURRENT ROW AND 7 FOLLOWING),
    last_8h AS (PARTITION BY location ORDER BY hour_number RANGE BETWEEN 7 PRECEDING AND CURRENT ROW)
),
-- A pollutant counts only on a day when it is complete enough.
daily AS (
  SELECT
    location,
    date,
    CAST(round(CAST(sum(aqi_sum) AS DOUBLE) / nullif(sum(aqi_count), 0)) AS INTEGER) AS avg_us_aqi,
    CASE WHEN count(pm2_5) >= 18 THEN sum(pm2_5) / (count(pm2_5) * 1e6) END AS pm2_5_24hr,
    CASE WHEN count(pm10) >= 18 THEN sum(pm10) / (count(pm10) * 1e6) END AS pm10_24hr,
    CASE WHEN count(o3_8hr) >= 13 THEN max(o3_8hr) END AS o3_8hr,
    CASE WHEN count(o3_8hr) >= 13 THEN max(o3_1hr) END AS o3_1hr,
    CASE WHEN count(no2_1hr) >= 18 THEN max(no2_1hr) END AS no2_1hr,
    CASE WHEN count(so2_scaled) >= 18 THEN max(so2_scaled / so2_divisor) END AS so2_1hr,
    CASE WHEN count(so2_scaled) >= 18 THEN sum(so2_scaled) / (count(so2_scaled) * max(so2_divisor)) END AS so2_24hr,
    max(co_8hr) AS co_8hr,
    -- From the hours present, for a pollutant that has too few.
    sum(pm2_5) / (count(pm2_5) * 1e6) AS pm2_5_partial,
    sum(pm10) / (count(pm10) * 1e6) AS pm10_partial,
    sum(o3) * max(volume) / (count(o3) * 1e6 * max(o3_mass)) AS o3_partial,
    sum(co) * max(volume) / (count(co) * 1e9 * max(co_mass)) AS co_partial,
    max(no2_1hr) AS no2_partial,
    max(so2_scaled / so2_divisor) AS so2_partial
  FROM eight_hour_means
  GROUP BY location, date
),
concentrations AS (
  SELECT
    location,
    date,
    measure,
    steps_per_unit,
    CASE measure
      WHEN 'pm2_5_24hr' THEN pm2_5_24hr
      WHEN 'pm10_24hr' THEN pm10_24hr
      WHEN 'o3_8hr' THEN o3_8hr
      WHEN 'o3_1hr' THEN o3_1hr
      WHEN 'no2_1hr' THEN no2_1hr
      WHEN 'so2_1hr' THEN so2_1hr
      WHEN 'so2_24hr' THEN so2_24hr
      WHEN 'co_8hr' THEN co_8hr
    END AS complete_value,
    CASE measure
      WHEN 'pm2_5_24hr' THEN pm2_5_partial
      WHEN 'pm10_24hr' THEN pm10_partial
      WHEN 'o3_8hr' THEN o3_partial
      WHEN 'no2_1hr' THEN no2_partial
      WHEN 'so2_1hr' THEN so2_partial
      WHEN 'co_8hr' THEN co_partial
    END AS partial_value
  FROM daily
  CROSS JOIN aqi_measures
),
truncated AS (
  SELECT
    location,
    date,
    measure,
    CASE WHEN complete_value IS NULL THEN 0 ELSE 1 END AS is_complete,
    CASE
      WHEN coalesce(complete_value, partial_value) < 0 THEN 0
      ELSE floor(steps_per_unit * coalesce(complete_value, partial_value))
    END AS step
  FROM concentrations
),
indices AS (
  SELECT
    location,
    date,
    pollutant,
    category,
    tie_order,
    is_complete,
    CAST(round(aqi_low + rise * (step - first_step) / run) AS INTEGER) AS aqi
  FROM truncated AS t
  JOIN aqi_lines AS l ON l.measure = t.measure AND step >= first_step AND step < end_step
),
-- The day has an index only if no partial pollutant is worse than the complete ones.
worst AS (
  SELECT
    location,
    date,
    max(aqi) AS aqi,
    max(CASE WHEN is_complete = 1 THEN aqi END) = max(aqi) AS is_final,
    arg_max(pollutant, aqi * 20 + is_complete * 10 - tie_order) AS main_pollutant,
    arg_max(category, aqi) AS category
  FROM indices
  GROUP BY location, date
)
SELECT
  d.location, d.date, d.avg_us_aqi,
  CASE WHEN w.is_final THEN w.aqi END AS daily_aqi,
  CASE WHEN w.is_final THEN w.main_pollutant END AS main_pollutant,
  CASE WHEN w.is_final THEN w.category END AS category,
  d.o3_8hr, d.o3_1hr, d.pm2_5_24hr, d.pm10_24hr, d.co_8hr, d.so2_1hr, d.so2_24hr, d.no2_1hr,
  w.aqi AS provisional_aqi, w.main_pollutant AS provisional_pollutant, w.category AS provisional_category
FROM daily AS d
LEFT JOIN worst AS w ON w.location = d.location AND w.date = d.date
