-- The line of each measure at each step from -1 to 4,999, so that a reading finds its line by equality.
-- Step -1 stands for no reading, and has no line. The last lines begin well below 4,999 and serve all beyond.
WITH digits AS (
  SELECT digit FROM (VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)) AS digits (digit)
),
steps AS (
  SELECT a.digit * 1000 + b.digit * 100 + c.digit * 10 + d.digit AS step
  FROM digits AS a CROSS JOIN digits AS b CROSS JOIN digits AS c CROSS JOIN digits AS d
  WHERE a.digit < 5
  UNION ALL
  SELECT -1
)
SELECT
  m.measure,
  m.tie_order,
  s.step,
  -- The index at a step is (base + rise * step) / run.
  l.aqi_low * l.run - l.rise * l.first_step AS base,
  l.rise,
  l.run
FROM aqi_measures AS m
CROSS JOIN steps AS s
LEFT JOIN aqi_lines AS l ON l.measure = m.measure AND s.step >= l.first_step AND s.step < l.end_step
