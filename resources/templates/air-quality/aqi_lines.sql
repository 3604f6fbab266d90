-- The chosen edition's breakpoints as straight lines. Concentrations are counted in steps, the
-- precision to which EPA truncates them, so that the index is worked out on whole numbers.
WITH lines AS (
  SELECT
    b.measure,
    m.pollutant,
    m.steps_per_unit,
    m.tie_order,
    b.category,
    b.aqi_low,
    b.aqi_high - b.aqi_low AS rise,
    round(b.low * m.steps_per_unit) AS first_step,
    round((b.high - b.low) * m.steps_per_unit) AS run
  FROM aqi_breakpoints AS b
  JOIN aqi_measures AS m ON m.measure = b.measure
  WHERE b.edition = $aqi_edition
)
SELECT
  *,
  -- The last line of each measure goes on without end.
  coalesce(lead(first_step) OVER (PARTITION BY measure ORDER BY first_step), 1e18) AS end_step
FROM lines
