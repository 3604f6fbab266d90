"""CSV as rows of text. Spark's own reader cannot tell a row's line, and pads or cuts uneven rows."""

from collections.abc import Iterator, Sequence

from pyspark.sql import DataFrame

from .csv_layout import DELIMITERS, CsvLayout, header_fields
from .fields import (
    Batch,
    Field,
    accepted_names,
    declared_fields,
    extra_fields,
    loose_name,
    namesakes,
    numbered_field,
)
from .scans import encoding_doubt
from .specs import SourceSpec
from .sql_text import first_not_null, full_match, quote_value
from .values import TIME_TYPES

INSIDE_QUOTES = '(?:[^"]++|"")*+'
TOTALS_LABEL = r"(?i)\s*(?:(?:\w+ |sub)?totals?|sum):?\s*"
SUM_LABEL = r"(?i)\s*(?:grand |sub)totals?:?\s*"
NOTE_HEADING = "(?:[Dd]ata )?(?:[Ss]ources?|SOURCES?|[Nn]otes?|NOTES?|[Ff]ootnotes?|Quelle|Fuente|Fonte) ?:"
NOTE = rf" *(?:{NOTE_HEADING}|\u00a9|Copyright |.* .* [a-z]{{4,}}\.(?: |\z))(?s:.*)"


def escape_character(character: str) -> str:
    return f"\\x{{{ord(character):x}}}"


def cell_pattern(delimiter: str) -> str:
    mark = escape_character(delimiter)
    if delimiter == " ":
        return rf'(?:"{INSIDE_QUOTES}"|(?!")[^ \n]*+)'
    return rf'(?: ?"{INSIDE_QUOTES}" *+|(?! ?")[^{mark}\n]*+)'


def read_csv(lines: DataFrame, layout: CsvLayout, spec: SourceSpec) -> Batch:
    mark, cell = escape_character(layout.delimiter), cell_pattern(layout.delimiter)
    fields = header_fields(layout.headers)
    unquoted = """replace(regexp_replace(cell, '(?s)^ ?"(.*)" *$', '$1'), '""', '"')"""
    cells = f"""CASE WHEN NOT contains(text, '"')
        THEN transform(split(text, {quote_value(mark)}), cell -> nullif(cell, ''))
        WHEN {full_match("text", f"{cell}(?:{mark}{cell})*+")} THEN transform(
            regexp_extract_all(text || {quote_value(layout.delimiter)}, {quote_value(f"({cell}){mark}")}, 1),
            cell -> if(cell RLIKE '^ ?"', {unquoted}, nullif(cell, ''))) END"""
    any_mark = quote_value(f"[{''.join(map(escape_character, DELIMITERS + layout.delimiter))}]")
    words = f"""array_remove(split(regexp_replace(lower(text), '[ _"#\\uFEFF-]', ''), {any_mark}), '')"""
    header = [loose_name(name).replace("#", "") for name in layout.headers if loose_name(name)]
    blank = full_match("text", rf'(?:\s|{mark}|"\s*"(?!"))*+')
    rows = (
        join_quoted_lines(lines.where(f"line > {layout.skip_lines}"), layout.delimiter)
        .where(f"NOT {blank}")
        .selectExpr("*", "line AS position", f"{cells} AS cells", f"{words} AS words")
        .where(f"words <> {text_array(header)}" if len(header) > 1 else "true")
    )
    fault, doubt = csv_fault(fields, spec), first_not_null(csv_doubts(layout, fields, spec))
    return Batch(rows.selectExpr("*", f"{fault} AS fault", f"{doubt} AS doubt"), fields)


def text_array(texts: Sequence[str]) -> str:
    return f"array({', '.join(map(quote_value, texts))})"


def join_quoted_lines(lines: DataFrame, delimiter: str) -> DataFrame:
    """Joins a line that leaves a quote open to the next with an odd number of quotes, if that closes it."""
    odd = lines.where("""(length(text) - length(replace(text, '"', ''))) % 2 = 1""")
    if odd.isEmpty():
        return lines
    mark, cell = escape_character(delimiter), cell_pattern(delimiter)
    in_file = "OVER (PARTITION BY path ORDER BY line)"
    opens = full_match("text", f'(?:{cell}{mark})*+ ?"{INSIDE_QUOTES}')
    closes = full_match(f"lead(text) {in_file}", f'{INSIDE_QUOTES}" *(?:{mark}{cell})*+')
    pairs = odd.selectExpr(
        "path",
        "line",
        f"lead(line) {in_file} AS closing",
        f"row_number() {in_file} AS place",
        f"coalesce({opens} AND {closes}, false) AS paired",
    )
    # In a chain of possible pairs, every second line closes a row and so cannot open one.
    opening = f"paired AND (place - max(if(paired, 0, place)) {in_file}) % 2 = 1"
    spans = pairs.selectExpr("*", f"{opening} AS opening").where("opening").select("path", "line", "closing")
    start = f"if(line <= max(closing) {in_file}, max(if(closing IS NULL, NULL, line)) {in_file}, line)"
    pieces = "sort_array(collect_list(struct(line, text)) OVER (PARTITION BY path, start))"
    return (
        lines.join(spans, ["path", "line"], "left")
        .selectExpr("*", f"{start} AS start")
        .selectExpr("path", "line", "start", f"{pieces} AS pieces")
        .where("line = start")
        .selectExpr("path", "line", "array_join(pieces.text, '\\n') AS text")
    )


def csv_fault(fields: Sequence[Field], spec: SourceSpec) -> str:
    width = len(fields)
    fewest = 1 if spec.get("short_rows") == "fill" else width
    times = [
        field.sql
        for name, matches in declared_fields(spec, fields).items()
        for field in matches
        if spec["columns"][name]["type"] in TIME_TYPES
    ]
    total = full_match(fields[0].sql, TOTALS_LABEL)
    return f"""CASE WHEN cells IS NULL THEN 'A quote is not closed, or text follows it.'
        WHEN size(cells) < {fewest} OR trim(array_join(slice(cells, {width + 1}, size(cells)), '')) <> ''
            THEN 'Expected {width} values, found ' || size(cells) || '.'
        WHEN {f"coalesce(trim({times[0]}), '') = '' AND {total}" if times else "false"}
            THEN 'This is a line of totals, with no date or time.'
        ELSE {footer_fault(fields, spec)} END"""


def footer_fault(fields: Sequence[Field], spec: SourceSpec) -> str:
    """Why a row is a footer, though its first cell fits a column of text."""
    label, *others = (field.sql for field in fields)
    loaded = [
        (field.sql, spec["columns"][name]["type"])
        for name, matches in declared_fields(spec, fields).items()
        for field in matches
    ]
    values = [sql for sql, kind in loaded if kind not in ("string", "boolean")]
    if not values or not others or (label, "string") not in loaded:
        return "NULL"

    def are_blank(cells: Sequence[str]) -> str:
        return f"concat_ws('', {', '.join(cells)}) = ''"

    texts = [sql for sql, kind in loaded if kind == "string" and sql != label]
    totals = (
        f"{are_blank(texts)} AND {full_match(label, TOTALS_LABEL)}" if texts else full_match(label, SUM_LABEL)
    )
    return f"""CASE WHEN {are_blank([*values, *texts])}
            THEN CASE WHEN {are_blank([others[0], others[-1]])} AND {full_match(label, NOTE)}
                THEN 'This is a note, with no values.' END
        WHEN {label} RLIKE 'otal|OTAL' AND {totals} THEN 'This is a line of totals.' END"""


def csv_doubts(layout: CsvLayout, fields: Sequence[Field], spec: SourceSpec) -> Iterator[str]:
    def doubt(condition: str, message: str) -> str:
        return f"CASE WHEN {condition} THEN {quote_value(message)} END"

    yield encoding_doubt("text")
    if spec.get("extra_columns"):
        footer = full_match(fields[0].sql, TOTALS_LABEL)
        if len(fields) > 1:
            any_words = r"|(?s).*\p{L}{4} \p{L}{2}.*" if len(fields) > 2 else ""
            words = full_match(fields[0].sql, NOTE + any_words)
            footer += f" OR {words} AND concat_ws('', {fields[1].sql}, {fields[-1].sql}) = ''"
        yield doubt(
            f"size(cells) >= {len(fields)} AND ({footer})",
            "This may be a footer, which bears on the types of extra columns. Declare the columns.",
        )
    names = {name: accepted_names(name, column) for name, column in spec.get("columns", {}).items()}
    known = text_array([loose_name(name) for group in (layout.headers, *names.values()) for name in group])
    yield doubt(
        f"2 * size(array_intersect(words, {known})) > greatest(2, least(size(words), {len(fields)}))",
        "This line is a second header. Move it and the rows below it to a file of their own.",
    )
    declared = declared_fields(spec, fields)
    for name, matches in declared.items():
        if not matches or numbered_field(names[name], fields):
            continue
        for twin in namesakes(matches[0].name, fields):
            if [twin] not in declared.values():
                yield doubt(
                    f"trim(coalesce({matches[0].sql}, '')) <> trim(coalesce({twin.sql}, ''))",
                    f"More than one column is headed {twin.name}, and their values differ. "
                    f"Add {twin.name}_1 or {twin.name}_2 to the aliases of {name}.",
                )
    if layout.delimiter == ";" and "decimal" not in spec:
        for [field] in extra_fields(spec, fields).values():
            yield doubt(
                full_match(field.sql, r"\D{0,4}[\d. ]*\d(?:,\d+|\.\d{3}\.\d{3})\D{0,4}"),
                f"{field.name} seems to have a decimal comma. Set decimal to comma or point.",
            )
