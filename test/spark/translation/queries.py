QUERIES = {
    "aggregates": """
        SELECT g, count(*) AS a, count(DISTINCT i) AS c, sum(i) AS e, sum(d) AS f, avg(d) AS h, avg(i) AS j,
          median(i) AS k, quantile_cont(id, 0.25) AS l, stddev(i) AS m, var_pop(id) AS o,
        max(x) AS p, min(s) AS q,
          bool_and(b) AS r, count_if(b) AS u, sum(id) FILTER (WHERE b) AS v, count_if(i > NULL) AS y
        FROM samples GROUP BY g""",
    "extremes": """
        SELECT g, arg_min(i, id) AS skips_null, arg_max(id, (i, id)) AS null_is_last,
        arg_min(id, (t, s)) AS low
        FROM samples GROUP BY ALL""",
    "star": "SELECT * EXCLUDE (s, n) REPLACE (i // 2 AS i) RENAME (x AS Renamed) FROM samples",
    "aliases": """
        SELECT id + 1 AS id, id * 2 AS twice, twice * 3 AS more FROM samples WHERE more > 12 AND id < 8""",
    "having_alias": "SELECT g, sum(id) AS id FROM samples GROUP BY 1 HAVING id > 8 AND max(id) < 9",
    "having_key": "SELECT id + 5 AS id, 1 AS one FROM samples GROUP BY id, one HAVING id > 6",
    "group_alias": """
        SELECT id % 2 AS odd, odd + 1 AS next, count(*) AS c, c * 2 AS e FROM samples GROUP BY ALL""",
    "qualify_alias": """
        SELECT DISTINCT g, row_number() OVER (PARTITION BY g ORDER BY id) AS r FROM samples QUALIFY r < 3""",
    "qualify_column": "SELECT -id AS id FROM samples QUALIFY row_number() OVER (ORDER BY id) = 1",
    "qualify_group": """
        SELECT g, sum(id) AS total FROM samples GROUP BY g QUALIFY rank() OVER (ORDER BY total) = 1""",
    "named_window": """
        SELECT id, sum(id) OVER (w ROWS 1 PRECEDING) AS pair FROM samples WINDOW w AS
        (PARTITION BY g ORDER BY id)""",
    "top_by_column": "SELECT s FROM samples ORDER BY i DESC, id LIMIT 3 OFFSET 1",
    "top_by_alias": "SELECT -id AS id FROM samples ORDER BY id LIMIT 2",
    "top_by_expression": "SELECT -id AS id FROM samples ORDER BY id + 1 LIMIT 2",
    "top_by_all": "SELECT g, id FROM samples ORDER BY ALL LIMIT 2",
    "full_using": "SELECT * FROM others FULL JOIN (SELECT i, g FROM samples) USING (g)",
    "right_using": "SELECT g, i, weight FROM samples RIGHT JOIN others USING (g)",
    "natural_join": "SELECT * FROM samples NATURAL JOIN others",
    "comma_join": "SELECT a.id, o.* EXCLUDE (id) FROM samples a, others o WHERE a.id = o.id",
    "subqueries": """
        SELECT id, (SELECT max(weight) FROM others WHERE others.g = samples.g) AS most FROM samples
        WHERE id IN (SELECT id + 1 FROM others) OR NOT EXISTS (SELECT 1 FROM others o WHERE o.id = i)""",
    "not_in": "SELECT id FROM samples WHERE g NOT IN (SELECT g FROM others) OR id = 1",
    "by_name": "SELECT id, g, i FROM samples UNION ALL BY NAME SELECT * FROM others",
    "union_types": "SELECT x AS v FROM samples UNION SELECT s FROM samples",
    "set_difference": "SELECT g FROM samples EXCEPT ALL SELECT g FROM others INTERSECT SELECT 'a'",
    "nested_with": """
        WITH samples(k) AS (WITH c AS (SELECT id FROM samples) SELECT id * 2 FROM c) FROM
        samples WHERE k > 4""",
    "names": '''
        SELECT "a`b" AS "select", "x y" AS "é" FROM (SELECT id AS "a`b", s AS "x y",
          1 AS """""" FROM samples)''',
}

REFUSED = {
    "SELECT first(id) AS a FROM samples": "the function first()",
    "SELECT string_agg(s, ',') AS a FROM samples": "the function string_agg()",
    "SELECT TRY(ln(x)) AS a FROM samples": "the function try()",
    "SELECT id FROM samples LIMIT 1": "LIMIT without an ORDER BY",
    "SELECT row_number() OVER () AS a FROM samples": "without ORDER BY",
    "SELECT DISTINCT ON (g) id FROM samples": "DISTINCT ON",
    "SELECT id FROM samples USING SAMPLE 2": "SAMPLE",
    "SELECT max(COLUMNS('i')) FROM samples": "columns()",
    "SELECT g FROM samples GROUP BY ROLLUP (g)": "ROLLUP",
    "SELECT s.id FROM samples s ASOF JOIN others o ON s.id >= o.id": "ASOF JOIN",
    "SELECT sum(id) OVER (ORDER BY id ROWS 1 PRECEDING EXCLUDE TIES) AS a FROM samples": "EXCLUDE",
    "SELECT regexp_replace(s, 'x*', '-', 'g') AS a FROM samples": "can match empty text",
    "SELECT regexp_matches(s, g) AS a FROM samples": "not a constant",
    "SELECT median(d) AS a FROM samples": "DECIMAL(9, 3) in median()",
    "SELECT s = id AS a FROM samples": "a mix of INT and STRING",
    "SELECT id IN (SELECT id FROM others) AS a FROM samples": "IN with a subquery",
    "SELECT * FROM range(3)": "FROM range(3)",
    "SELECT s COLLATE NOCASE AS a FROM samples": "COLLATE",
    "SELECT current_date AS a": "CURRENT_DATE",
    "WITH RECURSIVE r AS (SELECT 1 AS a) SELECT * FROM r": "RECURSIVE",
}
