"""Generated rows that sit on the edges where engines differ."""

SAMPLES = (
    r"""
SELECT
  id, g, i, CAST(x AS DOUBLE) AS x, CAST(d AS DECIMAL(9, 3)) AS d, s, n, w,
  CAST(t AS TIMESTAMP) AS t, CAST(CAST(t AS TIMESTAMP) AS DATE) AS day, i > 0 AS b
FROM (VALUES
  (1, 'a', 7, '2.5', '2.5', 'Straße İΣ ﬁ', '1.5', '2024-03-01', '2024-03-03 09:30:15.25'),
  (2, 'a', -7, '-2.5', '-2.5', ' a,b ,, c ', ' 42 ', '2024-3-1 9:05:07.5', '2021-01-01 00:00:00'),
  (3, 'a', 0, '1.005', '1.005', 'back\slash_50%', '1e3', '2024-03-01T23:30:00+02:00',
    '1969-12-31 23:59:59.9996'),
  (4, 'b', NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (5, 'b', 25, 'nan', '0.499', '', '1d', '2024', '2024-02-29 23:59:59.999999'),
  (6, 'b', 25, '0', '0', 'it''s $' || '{x} 😀 \n', '-2.5', '2024-02-30', '2024-01-31 12:00:00'),
  (7, NULL, 2000000000, '12345678.125', '999.995', 'aXbxb 12', 'yes', '03/04/2020', '2024-03-04 09:30:15.25'),
  (8, NULL, 3, '1e22', '-0.001', 'ends
', 'inf', '5 mar 24 12:07 am', '2024-03-03 10:00:00'),
  (9, 'c', 1, '0.00002', '3.5', '"""
    + "\u00a0é cat\r\u2003"
    + r"""', '007.0', '2024-03-01 10:00', NULL)
) AS v(id, g, i, x, d, s, n, w, t)
"""
)

OTHERS = "SELECT * FROM (VALUES ('a', 1.5, 1), ('z', 2.5, 20), (NULL, 3.5, 30)) AS v(g, weight, id)"
