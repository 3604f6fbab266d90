"""pyspark.sql.functions. Most are the SQL function of the same name, which the translator judges."""

import inspect
import re
from collections.abc import Callable
from typing import Any

from translator import Refusal, parse

from ..file_reads import ddl
from ..report import refuse
from ..sql_text import Cursor
from ..statements.queries import with_references
from ..symbols import open_sql
from ..unknown import Unknown, unknown
from .column import (
    DIRECTIONS,
    Column,
    When,
    call,
    column_of,
    flattened,
    named,
    named_struct,
    template,
    value_of,
)
from .select import Scope
from .types import type_of

# Text given to these names a column, whichever argument it is.
OF_COLUMNS = [
    "abs",
    "acos",
    "acosh",
    "array_agg",
    "array_compact",
    "array_distinct",
    "array_except",
    "array_intersect",
    "array_max",
    "array_min",
    "array_size",
    "array_union",
    "arrays_overlap",
    "ascii",
    "asin",
    "asinh",
    "atan",
    "atan2",
    "atanh",
    "avg",
    "base64",
    "bin",
    "bit_and",
    "bit_count",
    "bit_length",
    "bit_or",
    "bit_xor",
    "bool_and",
    "bool_or",
    "btrim",
    "cardinality",
    "cbrt",
    "char",
    "char_length",
    "character_length",
    "chr",
    "coalesce",
    "collect_list",
    "collect_set",
    "concat",
    "contains",
    "corr",
    "cos",
    "cosh",
    "cot",
    "count_if",
    "covar_pop",
    "covar_samp",
    "crc32",
    "csc",
    "cume_dist",
    "curdate",
    "current_catalog",
    "current_database",
    "current_date",
    "current_schema",
    "current_timestamp",
    "current_timezone",
    "current_user",
    "date_from_unix_date",
    "day",
    "dayname",
    "dayofmonth",
    "dayofweek",
    "dayofyear",
    "degrees",
    "dense_rank",
    "e",
    "elt",
    "endswith",
    "equal_null",
    "every",
    "exp",
    "explode",
    "explode_outer",
    "expm1",
    "factorial",
    "find_in_set",
    "flatten",
    "get",
    "greatest",
    "grouping",
    "grouping_id",
    "hash",
    "hex",
    "hour",
    "hypot",
    "ifnull",
    "initcap",
    "inline",
    "inline_outer",
    "isnan",
    "isnotnull",
    "isnull",
    "json_array_length",
    "json_object_keys",
    "kurtosis",
    "last_day",
    "lcase",
    "least",
    "left",
    "length",
    "ln",
    "localtimestamp",
    "log",
    "log10",
    "log1p",
    "log2",
    "lower",
    "ltrim",
    "make_date",
    "make_interval",
    "make_timestamp",
    "map_entries",
    "map_from_arrays",
    "map_from_entries",
    "map_keys",
    "map_values",
    "mask",
    "max",
    "max_by",
    "md5",
    "mean",
    "median",
    "min",
    "min_by",
    "minute",
    "monotonically_increasing_id",
    "month",
    "monthname",
    "nanvl",
    "negative",
    "now",
    "nullif",
    "nullifzero",
    "nvl",
    "nvl2",
    "octet_length",
    "parse_json",
    "parse_url",
    "percent_rank",
    "pi",
    "pmod",
    "position",
    "positive",
    "pow",
    "power",
    "printf",
    "product",
    "quarter",
    "radians",
    "rank",
    "regexp",
    "regexp_count",
    "regexp_extract_all",
    "regexp_instr",
    "regexp_like",
    "regexp_substr",
    "replace",
    "reverse",
    "right",
    "rint",
    "rlike",
    "row_number",
    "rtrim",
    "sec",
    "second",
    "sha",
    "sha1",
    "sign",
    "signum",
    "sin",
    "sinh",
    "size",
    "skewness",
    "some",
    "soundex",
    "spark_partition_id",
    "split_part",
    "sqrt",
    "stack",
    "startswith",
    "std",
    "stddev",
    "stddev_pop",
    "stddev_samp",
    "str_to_map",
    "substr",
    "sum",
    "tan",
    "tanh",
    "timestamp_micros",
    "timestamp_millis",
    "timestamp_seconds",
    "to_char",
    "to_number",
    "to_timestamp_ntz",
    "to_unix_timestamp",
    "trim",
    "try_add",
    "try_avg",
    "try_divide",
    "try_element_at",
    "try_multiply",
    "try_subtract",
    "try_sum",
    "try_to_number",
    "try_to_timestamp",
    "typeof",
    "ucase",
    "unbase64",
    "unhex",
    "unix_date",
    "unix_micros",
    "unix_millis",
    "unix_seconds",
    "upper",
    "url_decode",
    "url_encode",
    "uuid",
    "var_pop",
    "var_samp",
    "variance",
    "weekday",
    "weekofyear",
    "width_bucket",
    "xxhash64",
    "year",
    "zeroifnull",
    "date_part",
    "datepart",
    "extract",
]

# Text is a value for a parameter that is marked with an apostrophe. The last parameter may be repeated.
SIGNATURES = """
add_months(start months) any_value(col 'ignoreNulls) approx_count_distinct(col 'rsd) array_append(col 'value)
approx_percentile(col percentage accuracy) array_contains(col 'value) array_insert(arr pos 'value)
array_join(col 'delimiter 'null_replacement) array_position(col 'value) array_prepend(col 'value)
array_remove(col 'element) array_repeat(col count) array_sort(col comparator) assert_true(col 'errMsg)
bround(col scale) ceil(col scale) ceiling(col scale) conv(col fromBase toBase) date_add(start days)
date_diff(end start) date_format(date 'format) date_sub(start days) date_trunc('format timestamp)
dateadd(start days) datediff(end start) decode(col 'charset) element_at(col 'extraction) encode(col 'charset)
first(col 'ignorenulls) first_value(col 'ignoreNulls) floor(col scale) format_number(col d)
format_string('format cols) from_unixtime(timestamp 'format) from_utc_timestamp(timestamp 'tz)
get_json_object(col 'path) ilike(str pattern) instr(str 'substr) json_tuple(col 'fields)
lag(col offset=1 'default) last(col 'ignorenulls) last_value(col 'ignoreNulls) lead(col offset=1 'default)
levenshtein(left right threshold) like(str pattern) listagg(col 'delimiter) locate('substr str pos)
lpad(col len 'pad) map_contains_key(col 'value) mode(col deterministic) months_between(date1 date2 roundOff)
next_day(date 'dayOfWeek) nth_value(col offset) ntile(n) overlay(src replace pos len)
percentile(col percentage frequency) percentile_approx(col percentage accuracy) raise_error('errMsg)
rand(seed) randn(seed) regexp_extract(str 'pattern idx) regexp_replace(string 'pattern 'replacement)
repeat(col n) round(col scale) rpad(col len 'pad) sequence(start stop step) sha2(col numBits)
shiftleft(col numBits) shiftright(col numBits) slice(x start length) sort_array(col asc)
split(str 'pattern limit) string_agg(col 'delimiter) substring(str pos len) substring_index(str 'delim count)
to_date(col 'format) to_json(col) to_timestamp(col 'format) to_utc_timestamp(timestamp 'tz)
translate(srcCol 'matching 'replace) trunc(date 'format) try_to_date(col 'format)
unix_timestamp(timestamp 'format) aggregate(col initialValue merge finish) exists(col f) filter(col f)
forall(col f) map_filter(col f) reduce(col initialValue merge finish) transform(col f) transform_keys(col f)
transform_values(col f) zip_with(left right f) window(timeColumn 'windowDuration 'slideDuration 'startTime)
"""

functions: dict[str, Callable[..., Any]] = {}


def offered(function: Callable[..., Any]) -> Callable[..., Any]:
    functions[function.__name__] = function
    return function


def operand(value: Any, is_value: bool) -> Column:
    if inspect.isfunction(value):
        return lambda_of(value)
    return value_of(value) if is_value else column_of(value)


def lambda_of(function: Callable[..., Any]) -> Column:
    def render(scope: Scope) -> str:
        names = [f"{name}_" for name in inspect.signature(function).parameters]
        body = value_of(function(*map(template, names)))._render(scope)
        return f"({', '.join(names)}) -> {body}" if len(names) > 1 else f"{names[0]} -> {body}"

    return Column(render)


def sql_function(name: str, signature: str = "col") -> Callable[..., Column]:
    marked = signature.split()
    parameters = [word.lstrip("'").partition("=") for word in marked]

    def function(*args: Any, **kwargs: Any) -> Column:
        values = list(args)
        for parameter, _, default in parameters[len(args) :]:
            values.append(kwargs.pop(parameter, int(default) if default else None))
        if kwargs:
            raise TypeError(f"{name} has no argument {next(iter(kwargs))}")
        while values and values[-1] is None:
            values.pop()
        is_value = [marked[min(at, len(marked) - 1)][0] == "'" for at in range(len(values))]
        return call(name, *map(operand, values, is_value))

    return function


def of_several(name: str) -> Callable[..., Column]:
    return lambda *cols: call(name, *map(column_of, flattened(cols)))


def of_distinct(name: str) -> Callable[..., Column]:
    return lambda *cols: template(f"{name}(DISTINCT {', '.join(['{}'] * len(cols))})", *map(column_of, cols))


def trimming(name: str, side: str) -> Callable[..., Column]:
    def function(col: Any, trim: Any = None) -> Column:
        if trim is None:
            return call(name, column_of(col))
        return template(f"trim({side} {{}} FROM {{}})", column_of(trim), column_of(col))

    return function


def directed(name: str) -> Callable[..., Column]:
    return lambda col: getattr(column_of(col), name)()


functions |= {name: sql_function(name) for name in OF_COLUMNS}
functions |= {name: sql_function(name, words) for name, words in re.findall(r"(\w+)\((.*?)\)", SIGNATURES)}
functions |= {name: of_several(name) for name in ("array", "arrays_zip", "map_concat", "coalesce", "concat")}
functions |= {name: directed(name) for name in DIRECTIONS}
functions |= {
    "col": named,
    "column": named,
    "lit": lambda col: value_of(col),
    "broadcast": lambda df: df,
    "create_map": of_several("map"),
    "countDistinct": of_distinct("count"),
    "count_distinct": of_distinct("count"),
    "sumDistinct": of_distinct("sum"),
    "sum_distinct": of_distinct("sum"),
    "mean": functions["avg"],
    "pow": functions["power"],
    "extract": functions["date_part"],
    "approxCountDistinct": functions["approx_count_distinct"],
    "posexplode": sql_function("posexplode"),
    "posexplode_outer": sql_function("posexplode_outer"),
    "trim": trimming("trim", "BOTH"),
    "ltrim": trimming("ltrim", "LEADING"),
    "rtrim": trimming("rtrim", "TRAILING"),
    "input_file_name": lambda: Column(lambda scope: scope.use(scope.file_column("file_path"))),
    "timestamp_diff": lambda unit, *cols: template(
        f"timestampdiff({unit}, {{}}, {{}})", *map(column_of, cols)
    ),
    "timestamp_add": lambda unit, *cols: template(f"timestampadd({unit}, {{}}, {{}})", *map(column_of, cols)),
}


@offered
def when(condition: Any, value: Any) -> When:
    return When([condition, value])


@offered
def count(col: Any) -> Column:
    column = column_of(col)
    return template("count(1)") if column._star == ("*",) else call("count", column)


@offered
def concat_ws(sep: Any, *cols: Any) -> Column:
    return call("concat_ws", sep, *map(column_of, flattened(cols)))


@offered
def struct(*cols: Any) -> Column:
    return named_struct([column_of(col) for col in flattened(cols)])


@offered
def from_json(col: Any, schema: Any, options: Any = None) -> Column:
    def render(scope: Scope) -> str:
        if options:
            refuse("from_json cannot be converted with options.")
        return call(
            "from_json", column_of(col), schema if isinstance(schema, Column) else ddl(type_of(schema))
        )._render(scope)

    return Column(render)


@offered
def expr(str: Any) -> Column:
    return value_of(str) if isinstance(str, Unknown) else sql_expression(str)


def sql_expression(written: str) -> Column:
    text = Cursor(open_sql(written)).rest()
    tokens = Cursor(text).tokens
    words = [token.text.upper() for token in tokens]
    if len(tokens) % 2 and set(words[1::2]) <= {"."} and is_reference(words[::2]):
        return named(text)
    names: list[str] = []
    body = Cursor(text)
    head = body.until("AS")
    if body.take("AS"):
        names, text = body.names() if body.sees("(") else [body.next().value], head.rest()
    elif len(tokens) > 1 and (alias := implicit_alias(text)):
        names, text = [alias], text[: tokens[-1].start]

    def render(scope: Scope) -> str:
        sql = scope.rewrite(with_references(f"SELECT {text}")[len("SELECT ") :])
        # Brackets would hide a generator or a window function from what is put after it.
        return sql if re.fullmatch(r"\w+\s*\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)\s*", sql) else f"({sql})"

    return Column(render, *(names or cast_name(text)))


def is_reference(words: list[str]) -> bool:
    constants = r"\d.*|TRUE|FALSE|NULL|CURRENT_(DATE|TIMESTAMP|USER)"
    return all(re.fullmatch(r"\w+|`.*`|\*", word) and not re.fullmatch(constants, word) for word in words)


def implicit_alias(text: str) -> str:
    try:
        return str(parse(f"SELECT {text}").expressions[0].alias)
    except Refusal:
        return ""


def cast_name(text: str) -> list[str]:
    match = re.fullmatch(r"(?is)(?:try_)?cast\s*\(\s*`?([A-Za-z_]\w*)`?\s+AS\s+\w+(\([\d\s,]*\))?\s*\)", text)
    return [match[1]] if match else []


def user_function(kind: str) -> Callable[..., Any]:
    def define(f: Any = None, *_: Any, **__: Any) -> Any:
        name = f" {f.__name__}" if inspect.isfunction(f) and f.__name__ != "<lambda>" else ""
        return unknown(
            f"The {kind}{name} runs Python on each row, which a pipeline cannot do.",
            "Write it with Spark's own functions.",
        )

    return define


functions |= {
    "udf": user_function("UDF"),
    "pandas_udf": user_function("pandas UDF"),
    "udtf": user_function("UDTF"),
}
