from dataclasses import replace
from functools import partial

from ..arithmetic import arithmetic, negated, nonzero, tried
from ..casts import cast
from ..coercion import unified
from ..comparisons import case, compare
from ..refusal import Invalid, Refusal
from ..spark_types import BIGINT, DOUBLE, INT, STRING, decimal
from ..text_reading import printed_digits
from ..values import Fit, Value, constant_integer, exact, integer, once, plain_cast, sql, wide
from .registry import Group

RANDOM = "gives other values at each run."

group = Group("Numbers")

for _name in ("exp", "cbrt", "atan", "sinh", "cosh", "tanh", "degrees", "radians"):
    group.template(_name, "double", DOUBLE, f"{_name}(@0)")
for _name in ("sin", "cos", "tan"):
    group.template(_name, "double", DOUBLE, f"{_name}(CASE WHEN isinf(@0) THEN 'nan' ELSE @0::DOUBLE END)")
for _name in ("asin", "acos"):
    group.template(_name, "double", DOUBLE, f"CASE WHEN abs(@0::DOUBLE) > 1 THEN 'nan' ELSE {_name}(@0) END")
for _name in ("ln", "log10", "log2"):
    group.template(_name, "double", DOUBLE, f"CASE WHEN @0 > 0 THEN {_name}(@0) END")
group.template("sqrt", "double", DOUBLE, "CASE WHEN @0 < 0 THEN 'nan' ELSE sqrt(@0) END")
group.template("pow power", "double double", DOUBLE, "pow(@0, @1)")
group.template("atan2", "double double", DOUBLE, "atan2(@0 + 0.0, @1 + 0.0)")
group.template("sign signum", "double", DOUBLE, "CASE WHEN isnan(@0) THEN @0 ELSE sign(@0)::DOUBLE END")
group.template(
    "rint", "double", DOUBLE, "if(abs(@0::DOUBLE % 1) = 0.5, round(@0 / 2) * 2, round(@0::DOUBLE))"
)
group.template(
    "log1p",
    "double",
    DOUBLE,
    (
        "CASE WHEN 1 + @0::DOUBLE IN (1, 'inf') THEN @0"
        " WHEN @0 > -1 THEN ln(1 + @0::DOUBLE) * (@0 / (1 + @0::DOUBLE - 1)) END"
    ),
)
group.template(
    "expm1", "double", DOUBLE, "if(abs(@0::DOUBLE) < 1, 2 * sinh(@0 / 2) * exp(@0 / 2), exp(@0) - 1)"
)
group.template("pi", "", DOUBLE, "pi()")
group.template("e", "", DOUBLE, "exp(1)")
group.template(
    "factorial", "int", BIGINT, "CASE WHEN @0 BETWEEN 0 AND 20 THEN factorial(@0::INTEGER)::BIGINT END"
)
group.template("bin", "bigint", STRING, "bin(@0::BIGINT)")
group.rule("mod", "any any")(lambda left, right: arithmetic(left, "%", right))
group.rule("try_divide", "any any")(lambda left, right: arithmetic(left, "/", right))
group.rule("try_add", "any any")(lambda left, right: tried(left, "+", right))
group.rule("try_subtract", "any any")(lambda left, right: tried(left, "-", right))
group.rule("try_multiply", "any any")(lambda left, right: tried(left, "*", right))
group.rule("negative", "any")(negated)
group.rule("positive", "number")(lambda value: value)


@group.rule("rand random", "any?", RANDOM)
def rand(seed: Value | None = None) -> Value:
    if seed:
        raise Refusal("rand with a seed", "DuckDB cannot repeat Spark's sequence.")
    return Value("random()", DOUBLE)


@group.rule("abs", "number")
def absolute(value: Value) -> Value:
    return replace(sql("abs(@0)", value.type, value), fit=value.fit, largest=value.largest)


@group.rule("log", "double double?")
def log(first: Value, second: Value | None = None) -> Value:
    if not second:
        return sql("CASE WHEN @0 > 0 THEN ln(@0) END", DOUBLE, first)
    return sql("CASE WHEN @0 > 0 AND @1 > 0 THEN ln(@1) / ln(@0) END", DOUBLE, first, second)


@group.rule("pmod", "number number")
def pmod(left: Value, right: Value) -> Value:
    def positive(rest: Value) -> Value:
        raised = arithmetic(arithmetic(rest, "+", right), "%", right)
        return case([(compare(rest, "<", integer(0)), cast(raised, rest.type))], rest)

    return once(arithmetic(left, "%", right), positive)


def _to_whole(function: str, value: Value) -> Value:
    type = value.type
    if type.is_integer:
        return cast(value, BIGINT)
    if type.kind == "decimal":
        whole = decimal(type.precision - type.scale + 1, 0) if type.scale else type
        return plain_cast(sql(f"{function}(@0)", whole, value), whole)
    return cast(sql(f"{function}(@0)", DOUBLE, cast(value, DOUBLE)), BIGINT)


group.rule("floor", "number")(partial(_to_whole, "floor"))
group.rule("ceil ceiling", "number")(partial(_to_whole, "ceil"))


@group.rule("round", "number int?", defaults=["0"])
def round_half_up(value: Value, places: Value | None = None) -> Value:
    type, scale = value.type, constant_integer(places, "a number of places") if places else 0
    if type.is_integer:
        return value if scale >= 0 else replace(sql(f"round(@0, {scale})", type, value), fit=value.fit)
    if type.kind == "decimal":
        whole = type.precision - type.scale + 1
        kept = max(0, min(scale, type.scale))
        result = decimal(max(whole, 1 - scale) + kept, kept)
        rounded = (
            value
            if scale >= 0
            else sql(f"round(@0, {scale})", type, plain_cast(value, decimal(38, type.scale)))
        )
        return plain_cast(rounded, result)
    if scale == 0:
        return sql("round(@0)", type, value)
    if not -15 <= scale <= 20:
        raise Refusal(f"rounding a {type} to {scale} places")
    if scale < 0:
        digits = f"round(TRY_CAST(trunc(@0) AS DECIMAL(38, 0)), {scale})"
    else:
        digits = printed_digits(decimal(18 if scale <= 15 else 38, scale), may_overflow=True)
    # A number that is too long for the decimal has no digits to round.
    rounded = sql(f"coalesce({digits}::DOUBLE, @0)", DOUBLE, cast(value, DOUBLE))
    return rounded if type == DOUBLE else plain_cast(rounded, type)


@group.rule("bround", "number int?", defaults=["0"])
def round_half_even(value: Value, places: Value | None = None) -> Value:
    type, scale = value.type, constant_integer(places, "a number of places") if places else 0
    if not 0 <= scale <= 10:
        raise Refusal(f"bround to {scale} places")
    if type.is_integer or (type.kind == "decimal" and type.scale <= scale):
        return round_half_up(value, places)

    def rounded(each: Value) -> Value:
        up = round_half_up(each, places)
        digits = plain_cast(each if type.kind == "decimal" else cast(each, DOUBLE), STRING)
        # A tie has a last 5 just past the places kept. It goes down when the digit before is even.
        tie = r"[02468]\.50*$" if scale == 0 else rf"\.\d{{{scale - 1}}}[02468]50*$"
        down = f"regexp_replace(@0, '50*$', '0')::{up.type.duckdb}"
        return sql(
            f"CASE WHEN regexp_matches(@0, '{tie}') THEN {down} ELSE @1 END", up.type, digits, exact(up)
        )

    return once(value, rounded)


def bitwise(template: str, *values: Value) -> Value:
    if not all(each.type.is_integer for each in values):
        raise Invalid(f"a bitwise operator on {' and '.join(str(each.type) for each in values)}")
    operands, type, fit = unified(values)
    return replace(sql(template, type, *operands), fit=fit)


def shifted(symbol: str, value: Value, distance: Value) -> Value:
    type = BIGINT if value.type == BIGINT else INT
    half = type.largest + 1
    bits = constant_integer(distance, "a shift") % half.bit_length()
    value = exact(cast(value, type))
    if symbol == ">>":
        return replace(sql(f"@0 >> {bits}", type, value), fit=Fit.EXACT)
    return wide(sql(f"xor((@0::HUGEINT * {1 << bits}) & {2 * half - 1}, {half}) - {half}", type, value))


group.rule("shiftleft", "number int")(partial(shifted, "<<"))
group.rule("shiftright", "number int")(partial(shifted, ">>"))


@group.rule("width_bucket", "double double double bigint")
def width_bucket(value: Value, low: Value, high: Value, count: Value) -> Value:
    share = sql(
        "(@0 - @1) / @2", DOUBLE, exact(value), low, nonzero(sql("@0 - @1", DOUBLE, exact(high), low))
    )
    return sql(
        "CASE WHEN @1 <= 0 OR isnan(@2) OR @1 IS NULL THEN NULL WHEN @0 < 0 THEN 0"
        " WHEN @0 >= 1 THEN @1::BIGINT + 1"
        " ELSE trunc(@1 * (@2::DOUBLE - @3) / (@4::DOUBLE - @3))::BIGINT + 1 END",
        BIGINT,
        *(share, count, value, low, high),
    )
