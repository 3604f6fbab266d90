"""Expressions on the samples. Each group becomes one table, so that Spark runs few queries."""

GROUPS = {
    "division": r"""
        i / 2; i / 0; x / i; d / 3; d / d; 1 / 3; i // 2; i // -2; 7 // i; x // 2
        d // 2; x // i; i % 4; -7 % i
        x % 2; x % i; d % 2; mod(i, 3); 7 / 2 * i; id - (id - 1); 12 / (id * 2); - -id; -2 ** 2; id ^ 2
    """,
    "decimals": r"""
        0.1 + 0.2; d * 1.5; d + 1; d * d - 0.25; x * 0.1; .5 + id; 1e3 * id; d = 2.5; d > x; -d; abs(d)
        coalesce(d, 0); greatest(i, 2.5, NULL); least(x, d, 1); hour(t) * 2000000000; 9999999999999999999 + id
    """,
    "rounding": r"""
        round(x); round(x, 2); round(x, -1); round(d); round(d, 2); round(d, 5); round(d, -1); round(i, -1)
        round(i, 1); floor(x); ceil(x); floor(d); ceiling(d); floor(i); sign(x); sign(d)
    """,
    "numbers": r"""
        isnan(x); isinf(x / 0); isfinite(x); sqrt(abs(x)); ln(id); log(id); log2(id); exp(id); pow(x, 2); pi()
        sin(id); cos(id); tan(id); atan(x); radians(id); degrees(id); x > 1e30; nullif(i, 25); nullif(x, 0)
    """,
    "casts": r"""
        TRY_CAST(x AS INTEGER); CAST(d AS INTEGER); TRY_CAST(i AS TINYINT); TRY_CAST(x AS DECIMAL(12, 2))
        d::DECIMAL(9, 2); TRY_CAST(d AS DECIMAL(5, 2)); b::INT; i::BOOLEAN; t::DATE; day::TIMESTAMP; d::DOUBLE
        x::VARCHAR; (-id / 0)::TEXT; (x * 100)::VARCHAR; (x * 16)::VARCHAR; d::VARCHAR
        t::VARCHAR; b::VARCHAR
    """,
    "parsing": r"""
        TRY_CAST(n AS INTEGER); TRY_CAST(n AS DOUBLE); TRY_CAST(n AS DECIMAL(9, 0)); TRY_CAST(n AS BOOLEAN)
        TRY_CAST(w AS DATE); TRY_CAST(w AS TIMESTAMP); TRY_CAST(w AS TIMESTAMPTZ)::TIMESTAMP; id = '3'
        t > '2024-03-03 09:45'; day = '2024-03-03'; day < TIMESTAMP '2024-03-03 01:00:00'
    """,
    "formats": r"""
        try_strptime(w, '%d/%m/%Y'); try_strptime(w, '%Y-%m-%d'); try_strptime(w, '%Y-%m-%d %H:%M:%S.%f')
        try_strptime(w, '%d %b %y %I:%M %p'); try_strptime(w, '%Y-%m-%dT%H:%M:%S%z')::TIMESTAMP
        try_strptime(w, '%Y'); strptime(strftime(t, '%B %-d, %Y'), '%B %d, %Y'); dayname(t); monthname(day)
        strftime(t, '%Y-%m-%dT%H:%M:%S.%f 100%% ''a'''); strftime(day, '%a %A %b %j %y%m %I%p %g %-H %-m')
    """,
    "date_parts": r"""
        year(t); quarter(t); month(t); day(t); hour(day); minute(t); second(t); millisecond(t); microsecond(t)
        dayofweek(t); isodow(t); week(t); isoyear(t); dayofyear(t); extract(dow FROM t); extract(year FROM t)
        date_part('isodow', day); extract(epoch FROM t); epoch(day); epoch_ms(t); epoch_us(t); last_day(t)
    """,
    "date_sums": r"""
        date_trunc('week', t); date_trunc('month', day); date_trunc('quarter', t); date_trunc('second', t)
        date_trunc('millisecond', t); day + 1; day - id; day - DATE '2024-01-01'; day + INTERVAL 1 MONTH
        t - INTERVAL '90 minutes'; t + id * INTERVAL 1 DAY; t + INTERVAL (id) HOUR; t + INTERVAL 1 QUARTER
        epoch(t - day); epoch_ms(i); make_timestamp(i); to_timestamp(d)::TIMESTAMP; make_date(2024, id, 1)
        date_diff('day', t, TIMESTAMP '2024-03-04 00:00:00'); date_diff('hour', t, DATE '2024-03-04')
        date_diff('month', day, DATE '2024-03-01'); date_diff('year', t, DATE '2025-01-01')
    """,
    "text": r"""
        upper(s); lower(s); length(s); trim(s); ltrim(s); rtrim(s); trim(s, ' ac'); substring(s, 2, 3)
        substr(s, id); left(s, 2); left(s, -2); right(s, 3 - id); lpad(s, 5, '*'); rpad(s, 12, 'ab'); s || id
        concat(s, NULL, d); concat_ws('-', g, s); replace(s, 'b', '$1'); replace(s, '', 'x'); strpos(s, 'b')
        contains(s, '%'); starts_with(s, ' '); ends_with(s, '2'); md5(s); sha256(s); s < 'a'
        '${spark.app.name}'; 'a\'; '{0} ' || '"' || '""'
    """,
    "splitting": r"""
        string_split(s, ',')[1]; string_split(s, ',')[3]; string_split(s, ',')[9]; string_split(s, '\')[-1]
        len(string_split(s, ',')); split_part(s, ',', 2); split_part(s, ',', 9); split_part(s, ' ', -1)
        s LIKE '%\s%'; s LIKE '%!%' ESCAPE '!'; s NOT LIKE '_a%'; s ILIKE 'AX%'; s LIKE s; s LIKE 'end%'
    """,
    "patterns": r"""
        regexp_matches(s, 's$'); regexp_matches(s, 'cat.'); regexp_matches(s, 'É', 'i')
        regexp_matches(s, '{x}')
        regexp_matches(s, '\bStra\b'); regexp_full_match(s, 'ends|.*\d'); regexp_extract(s, '[[:alpha:]]+')
        regexp_extract(s, '(?P<n>\d)(\d)', 2); regexp_extract(s, '[^\s,[&&]+'); regexp_extract(s, '\p{Lu}\S')
        regexp_replace(s, 'b', '1'); regexp_replace(s, '(a)(.)', '\2\10$\\\0'); regexp_replace(s, 'z*', '-')
        regexp_replace(s, '(x)(b)', '\2\1', 'gi'); regexp_replace(s, '^\s*', '>', 'g')
    """,
    "macros": r"""
        spark_upper(s); spark_lower(s); spark_initcap(s); spark_soundex(s); spark_text_to_int(n)
        spark_text_to_bigint(n); spark_try_text_to_bigint(n); spark_text_to_double(n)
        spark_text_to_boolean(n); spark_stop_on(s, '[^\x00-\x7f\PL]zz', 'No')
        spark_text_to_date(w); spark_text_to_timestamp(w); TRY_CAST(spark_digits(n) AS DECIMAL(9, 2))
        TRY_CAST(spark_digits(x) AS DECIMAL(12, 2)); spark_double_to_text(x); spark_time_to_text(t)
        spark_double_to_int(x); spark_double_to_bigint(x); spark_wrap(i, 8); spark_round(x, 2)
        spark_bround(x, 0); spark_substring(s, id - 6, 3)
        spark_pow(id, d); TRY_CAST(spark_divide(d, i, 14) AS DECIMAL(20, 14)); spark_strftime(day, '%Y%m')
        TRY_CAST(spark_divide(i, d, 6) AS DECIMAL(20, 6)); spark_strptime(w, '%-d %b %y %I:%M %p')
        spark_strptime(w, '%Y-%m-%dT%H:%M:%S%z'); spark_months_between(t, DATE '2020-01-31')
        spark_exact_months_between(t, day); spark_whole_months(day, TIMESTAMP '2030-02-28 12:00:00')
        spark_to_utc_timestamp(t, 'Europe/Oslo'); spark_format_number(x, 1); spark_without_last_break(g)
        spark_hash([encode(s), spark_bytes(i, 4), spark_bytes(b, 4), spark_bytes(day - DATE '1970-01-01', 4)])
        spark_xxhash64([spark_double_bytes(x), spark_decimal_bytes(d), spark_bytes(epoch_us(t), 8)])
    """,
    "logic": r"""
        i IN (7, NULL); i NOT IN (7, 0); g IS DISTINCT FROM 'a'; b IS NOT TRUE; NOT b OR i = 0 AND g = 'a'
        NOT (b AND id > 2); (id > 2) = b; x BETWEEN 0 AND 2.5; if(i, 'y', 'n'); ifnull(t, day)
        CASE g WHEN 'a' THEN 1 WHEN 'b' THEN 2.5 END; CASE WHEN id > 0 THEN id ELSE error('no') END
    """,
    "windows": r"""
        row_number() OVER (ORDER BY i, id); rank() OVER (ORDER BY i DESC)
        dense_rank() OVER (ORDER BY g NULLS FIRST)
        percent_rank() OVER (ORDER BY x); cume_dist() OVER (ORDER BY s); ntile(4) OVER (ORDER BY id)
        lag(d, 2, 0) OVER (ORDER BY id); lead(s) OVER (ORDER BY id); sum(i) OVER (ORDER BY g)
        first_value(i IGNORE NULLS) OVER (PARTITION BY g ORDER BY id); count(*) FILTER (WHERE b) OVER ()
        sum(id) OVER (ORDER BY id ROWS 2 PRECEDING); arg_max(i, id) OVER (ORDER BY id)
        count(*) OVER (ORDER BY t RANGE BETWEEN INTERVAL 1 DAY PRECEDING AND CURRENT ROW)
    """,
}


def expressions_of(group: str) -> list[str]:
    return [each.strip() for line in GROUPS[group].strip().split("\n") for each in line.split("; ")]
