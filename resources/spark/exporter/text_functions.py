from functools import partial

from common.refusal import Refusal
from common.regex_syntax import exact_pattern

from .casts import cast
from .patterns import can_match_nothing, java_pattern, java_replacement
from .rules import Rule, expect, on_text
from .sql_types import BOOLEAN, INT, PARTS, TEXT
from .values import Binding, Value, call, constant_integer, constant_text, integer, stopping_if, text


def joinable(value: Value) -> Value:
    return cast(value, TEXT)


def lower(value: Value) -> Value:
    """DuckDB maps letter by letter. Java makes two of İ, and writes a word's last sigma differently."""
    if isinstance(value.constant, str) and value.constant.isascii():
        return text(value.constant.lower())
    return call("lower", TEXT, call("translate", TEXT, expect(value, "text"), text("İΣ"), "'i\\u03C3'"))


def _upper(value: Value) -> Value:
    """Java makes several letters of ß and of ligatures, so such a text goes letter by letter."""
    whole = f"upper({expect(value, 'text')})"
    letter = "CASE WHEN c = 'ß' THEN 'ẞ' WHEN length(upper(c)) > 1 THEN c ELSE upper(c) END"
    by_letter = f"array_join(transform(regexp_extract_all({value}, '(?s).', 0), c -> {letter}), '')"
    return call("if", TEXT, f"length({whole}) = length({value})", whole, by_letter)


def _trim(template: str, value: Value, characters: Value | None = None) -> Value:
    """By default DuckDB trims every kind of space, and Spark only the plain one."""
    listed = r"\p{Zs}"
    if characters:
        listed = "".join(f"\\x{{{ord(each):X}}}" for each in constant_text(characters, "list of characters"))
    if not listed:
        return value
    return call("regexp_replace", TEXT, expect(value, "text"), text(template.format(f"[{listed}]+")), "''")


def _substring(value: Value, start: Value, length: Value | None = None) -> Value:
    bounds = [(start, 1), *([(length, 0)] if length else [])]
    result = call("substring", TEXT, expect(value, "text"), *(cast(each, INT) for each, _ in bounds))
    if any(isinstance(each.constant, int) and each.constant < least for each, least in bounds):
        raise Refusal("a start below 1 or a negative length", "Use left() or right().")
    unknown = [f"{each.operand} < {least}" for each, least in bounds if each.constant is None]
    reason = "Spark's substring differs from Tarn's for a start below 1 or a negative length."
    return stopping_if(" OR ".join(unknown), reason, result) if unknown else result


def _end(function: str, value: Value, count: Value) -> Value:
    """A negative count means all but that many."""
    size = cast(expect(count, "integer"), INT)
    if not isinstance(count.constant, int) or count.constant < 0:
        size = call("if", INT, f"{size.operand} < 0", f"length({value}) + {size.operand}", size)
    return call(function, TEXT, expect(value, "text"), size)


def _pad(function: str, value: Value, width: Value, filler: Value) -> Value:
    return call(function, TEXT, expect(value, "text"), cast(width, INT), _filled(filler, "filler"))


def _filled(value: Value, role: str) -> Value:
    if not constant_text(value, role):
        raise Refusal(f"an empty {role}")
    return value


def _split(value: Value, delimiter: Value) -> Value:
    pattern = exact_pattern(constant_text(_filled(delimiter, "delimiter"), "delimiter"))
    return call("split", PARTS, expect(value, "text"), text(pattern))


def part_at(parts: Value, position: Value) -> Value:
    if parts.type != PARTS or constant_integer(position, "position") == 0:
        raise Refusal(f"position {position} of a value of type {parts.type.name}")
    return call("try_element_at", TEXT, parts, position)


def _split_part(value: Value, delimiter: Value, position: Value) -> Value:
    if constant_integer(position, "position") == 0:
        raise Refusal("position 0")
    return call("split_part", TEXT, expect(value, "text"), _filled(delimiter, "delimiter"), position)


def _pattern(pattern: Value, options: Value | None, allowed: str = "cis") -> str:
    flags = constant_text(options, "list of options") if options else ""
    if set(flags) - set(allowed) or {"c", "i"} <= set(flags):
        raise Refusal(f"the options {options}")
    return "".join(f"(?{flag})" for flag in "is" if flag in flags) + constant_text(pattern, "pattern")


def _matches(template: str, value: Value, pattern: Value, options: Value | None = None) -> Value:
    java = text(template.format(java_pattern(_pattern(pattern, options))))
    return Value(f"{expect(value, 'text').operand} RLIKE {java}", BOOLEAN, Binding.COMPARISON)


def _extract(value: Value, pattern: Value, group: Value | None = None, options: Value | None = None) -> Value:
    number = integer(constant_integer(group, "group") if group else 0)
    java = text(java_pattern(_pattern(pattern, options)))
    return call("regexp_extract", TEXT, expect(value, "text"), java, number)


def _replace(value: Value, pattern: Value, replacement: Value, options: Value | None = None) -> Value:
    source = _pattern(pattern, options, "cisg")
    wanted = constant_text(replacement, "replacement")
    if options and "g" in str(options.constant):
        if can_match_nothing(source):
            raise Refusal(f"the pattern {source}, which can match empty text,", "Write + in place of *.")
        java, written = java_pattern(source), java_replacement(wanted)
    else:
        # Spark replaces every match, so this pattern can match only once.
        java = rf"\A((?s:.*?))({java_pattern(source)})"
        written = "$1" + ("\\" if wanted[:1].isdigit() else "") + java_replacement(wanted, first_group=2)
    return call("regexp_replace", TEXT, expect(value, "text"), text(java), text(written))


def _length(value: Value) -> Value:
    return call("size" if value.type == PARTS else "length", INT, expect(value, "text", "parts"))


def _joined(separator: Value, *values: Value) -> Value:
    return call("concat_ws", TEXT, expect(separator, "text"), *map(joinable, values))


TEXT_FUNCTIONS: dict[str, Rule] = {
    "lower": lower,
    "upper": _upper,
    "length": _length,
    "len": _length,
    "trim": partial(_trim, r"^{0}|{0}\z"),
    "ltrim": partial(_trim, "^{0}"),
    "rtrim": partial(_trim, r"{0}\z"),
    "substring": _substring,
    "substr": _substring,
    "left": partial(_end, "left"),
    "right": partial(_end, "right"),
    "lpad": partial(_pad, "lpad"),
    "rpad": partial(_pad, "rpad"),
    "concat": partial(_joined, text("")),
    "concat_ws": _joined,
    "replace": on_text("replace", TEXT, 3),
    "contains": on_text("contains", BOOLEAN, 2),
    "starts_with": on_text("startswith", BOOLEAN, 2),
    "ends_with": on_text("endswith", BOOLEAN, 2),
    "strpos": on_text("instr", INT, 2),
    "instr": on_text("instr", INT, 2),
    "md5": on_text("md5", TEXT, 1),
    "sha256": lambda value: call("sha2", TEXT, expect(value, "text"), "256"),
    "string_split": _split,
    "str_split": _split,
    "split": _split,
    "split_part": _split_part,
    "regexp_matches": partial(_matches, "{}"),
    "regexp_full_match": partial(_matches, r"\A(?:{})\z"),
    "regexp_extract": _extract,
    "regexp_replace": _replace,
}
