"""Prepares a query: widgets become parameters, and each table or file that it names a reference."""

import re

from sqlglot import exp

from translator import parse, parse_type

from ..catalog import catalog
from ..path_reads import LEFT_OUT_RESCUE, DatabricksReads, auto_loader_options, read_path
from ..relations import FILE_FACTS, LINEAGE, Referent, Source, TypedFiles, WithFileNames, file_fact
from ..report import Unconvertible, refuse, report
from ..session_settings import SESSION_VALUES, conf, notebook_widgets, variables, widget_named
from ..sql_text import Cursor, quote, replace_spans, string, tokens_of
from ..symbols import Text, fixed, open_sql, replace_markers, widgets
from .sql_functions import inlined

SUBSTITUTION = re.compile(r"\$\{([\w.:]+)\}|\$([A-Za-z_]\w*)|getArgument\(\s*['\"](\w+)['\"]\s*\)")
FILE_NAME = re.compile(
    r"(?i)\b_metadata\s*\.\s*(file_(?:path|name|size|modification_time))\b|\binput_file_name\s*\(\s*\)"
)
SESSION_CALL = re.compile(rf"(?i)\b({'|'.join(SESSION_VALUES)})\s*\(\s*\)")
WATERMARK = re.compile(
    r"(?is)\bWATERMARK\s+.+?\s+DELAY\s+OF\s+INTERVAL\s+('[^']*'|\d+)(\s+(SECOND|MINUTE|HOUR|DAY|WEEK)S?\b)?"
)
NO_WATERMARK = "The watermark is left out: a pipeline takes every row, however late it comes."
FILE_FORMATS = ("csv", "json", "parquet", "text", "binaryfile", "orc", "avro")


def with_values(sql: str) -> str:
    """Fills in `${name}` and `IDENTIFIER(…)`, and gives `:name` the name of its parameter."""
    sql = replace_markers(sql, lambda name: f":{widget.name}" if (widget := widget_named(name)) else None)
    pieces, end = [], 0
    for match in SUBSTITUTION.finditer(sql):
        name = (match[1] or match[2] or match[3]).removeprefix("hivevar:")
        if name not in conf and widget_named(name):
            value = notebook_widgets[name].current()
            pieces += [sql[end : match.start()], f":{notebook_widgets[name].name}" if match[3] else value]
        elif match[1]:
            missing = report.needs_value("variable", name)
            pieces += [
                sql[end : match.start()],
                conf.get(name) or conf.get(f"hivevar:{name}", report.marker(missing)),
            ]
        else:
            continue
        end = match.end()
    sql = open_sql(Text.of([*pieces, sql[end:]]))

    cursor, edits = Cursor(sql), []
    while not cursor.done:
        start = cursor.tokens[cursor.at].start
        if cursor.sees("IDENTIFIER ("):
            cursor.next()
            name = constant(cursor.bracketed())
            edits.append((start, cursor.tokens[cursor.at - 1].end, name))
        else:
            cursor.next()
    return replace_spans(sql, edits)


def constant(cursor: Cursor) -> str:
    """Text that must be known now: strings, widgets and variables, joined by `||` or concat."""
    pieces = []
    while not cursor.done:
        token = cursor.next()
        if token.kind == "string":
            pieces.append(token.value)
        elif token.text == ":":
            name = cursor.next().value
            widget = next((each for each in notebook_widgets.values() if each.name == name), None)
            if not widget:
                raise Unconvertible(report.needs_value("widget", name))
            pieces.append(str(fixed(widget.current())))
        elif token.value.lower() in variables:
            pieces.append(constant(Cursor(variables[token.value.lower()])))
        elif token.text.upper() not in ("||", "CONCAT", "(", ")", ",", "CAST", "AS", "STRING"):
            refuse(f"A name or path that is computed with {token.text} cannot be converted.")
    return "".join(pieces)


def file_function(name: str, cursor: Cursor) -> Referent:
    """read_files('path', key => value, …) or cloud_files('path', 'format', map(…))."""
    path, *rest = cursor.items()
    if name == "CLOUD_FILES":
        pairs = list(map(constant, rest[1].bracketed().items())) if rest[1:] and rest[1].take("MAP") else []
        options = {key.lower(): value for key, value in zip(pairs[::2], pairs[1::2], strict=True)}
        options["cloudfiles.format"] = constant(rest[0])
        file_format: str | None = "cloudfiles"
    else:
        given = {}
        for item in rest:
            key = ".".join(item.name()).lower()
            item.expect("=>")
            given[key] = (
                item.rest()
                if len(item.tokens) == item.at + 1 and item.tokens[-1].kind == "word"
                else constant(item)
            )
        file_format, options = given.pop("format", "").lower() or None, auto_loader_options(given)
    schema = options.pop("schema", None)
    return read_path([constant(path)], file_format, options, parse_type(schema).fields if schema else None)


def is_select_item(sql: str, match: re.Match[str]) -> bool:
    """Whether the text stands alone in a select list, where Spark names the column after it."""
    if not re.match(r"(?i)\s*(,|FROM\b|$)", sql[match.end() :]):
        return False
    before, depth = [token.text.upper() for token in tokens_of(sql[: match.start()])], 0
    for word in reversed(before):
        depth += (word == ")") - (word == "(")
        if depth < 0 or (depth == 0 and word in ("SELECT", "FROM")):
            return word == "SELECT" and before[-1] in ("SELECT", "DISTINCT", ",")
    return False


def files_behind(cursor: Cursor) -> Referent | None:
    """Takes the name of a view or a table that is declared over files with USING, and gives those."""
    start = cursor.at
    parts = () if cursor.done or cursor.sees("(") else cursor.name()
    rows = parts and (catalog.temporary.get(parts[-1].lower()) or catalog.find(catalog.name(parts)))
    files = getattr(rows, "over_files", None)
    cursor.at = cursor.at if files else start
    return files


def with_file_references(sql: str) -> str:
    """Also drops STREAM, since a pipeline's table follows its inputs anyway."""
    if WATERMARK.search(sql):
        report.note(NO_WATERMARK)
        sql = WATERMARK.sub("", sql)
    cursor, edits = Cursor(sql), []
    wants_names = bool(FILE_NAME.search(sql))
    if fact := re.search(r"(?i)\b_metadata\.(file_block_\w+)\b", sql):
        refuse(f"A file's {fact[1]} is not known here.", "Tarn has its path, name, size and time.")

    def add(start: int, text: str) -> None:
        edits.append((start, cursor.tokens[cursor.at - 1].end, text))

    def reference(rows: Referent) -> str:
        if not (wants_names and isinstance(rows, Source | TypedFiles)):
            return rows.reference
        stars = [
            token
            for before, token in zip(cursor.tokens, cursor.tokens[1:], strict=False)
            if token.text == "*" and before.text.upper() in ("SELECT", ",")
        ]
        edits.extend((star.start, star.end, f"* EXCEPT ({LINEAGE})") for star in stars)
        for match in FILE_NAME.finditer(sql):
            field = (match[1] or "").lower()
            value = "_file_name" if field == "file_name" else "_source_path"
            value = file_fact(rows, field, value) if field in FILE_FACTS else value
            is_unnamed = field and is_select_item(sql, match)
            edits.append((match.start(), match.end(), f"{value} AS {field}" if is_unnamed else value))
        return WithFileNames.of(rows).reference

    while not cursor.done:
        if not cursor.take("FROM", "JOIN"):
            cursor.next()
            continue
        start = cursor.tokens[min(cursor.at, len(cursor.tokens) - 1)].start
        if cursor.sees("STREAM ("):
            cursor.next()
            add(start, with_file_references(f"FROM {cursor.bracketed().rest()}")[len("FROM ") :])
            continue
        is_stream = cursor.take("STREAM")
        if function := cursor.take("READ_FILES", "CLOUD_FILES"):
            add(start, reference(file_function(function, cursor.bracketed())))
        elif (
            cursor.sees(*(f"{each.upper()} ." for each in FILE_FORMATS))
            and cursor.tokens[cursor.at + 2].kind == "name"
        ):
            file_format, path = cursor.name()
            add(start, reference(read_path([path], file_format.lower(), {}, None)))
        elif wants_names and (files := files_behind(cursor)):
            add(start, f"{reference(files).partition('.')[0]}.{cursor.tokens[cursor.at - 1].text}")
        elif is_stream:
            add(start, "")
    return replace_spans(sql, set(edits))


def is_cte(table: exp.Table) -> bool:
    """A CTE is seen by those after it and by the query below, but not by itself."""
    below: exp.Expr = table
    while not table.db and (node := below.parent):
        clause = node.args.get("with_")
        ctes = node.expressions[: below.index] if isinstance(node, exp.With) else []
        if isinstance(node, exp.With) and node.args.get("recursive"):
            ctes = node.expressions
        elif clause and clause is not below:
            ctes = clause.expressions
        if any(cte.alias.lower() == table.name.lower() for cte in ctes):
            return True
        below = node
    return False


def with_session_values(sql: str) -> str:
    words = (
        {token.start for token in tokens_of(sql) if token.kind == "word"} if SESSION_CALL.search(sql) else ()
    )

    def value(match: re.Match[str]) -> str:
        if match.start() not in words:
            return match[0]
        alias = f" AS `{match[1].lower()}()`" if is_select_item(sql, match) else ""
        return string(SESSION_VALUES[match[1].lower()]()) + alias

    return SESSION_CALL.sub(value, sql)


def refuse_unsupplied(marker: str) -> None:
    is_type = marker.upper() in exp.DataType.Type.__members__ or marker.upper() in (
        "STRING",
        "INTEGER",
        "LONG",
    )
    if marker not in widgets and not marker.startswith("tarn_") and not is_type:
        raise Unconvertible(report.needs_value("widget", marker))


def with_references(sql: str) -> str:
    report.refuse_marked(sql)
    sql = with_session_values(re.sub(r"(?i)^TABLE\b", "SELECT * FROM", sql))
    sql = inlined(sql if DatabricksReads.rescue else LEFT_OUT_RESCUE.sub("", sql))
    sql = with_variables(with_file_references(sql))
    report.refuse_marked(sql)
    replace_markers(sql, refuse_unsupplied)
    if not re.search(r"(?i)\b(FROM|TABLE)\b", sql):
        return sql
    edits = []
    for table in parse(sql).find_all(exp.Table):
        parts = table.parts
        if (
            not isinstance(table.this, exp.Identifier | exp.Dot)
            or is_cte(table)
            or parts[0].name.startswith("tarn_ref_")
        ):
            continue
        rows = catalog.read(tuple(part.name for part in parts))
        reference = (
            f"tarn_ref_{rows.number}.{quote(parts[-1].name if '/' not in parts[-1].name else rows.name)}"
        )
        edits.append((parts[0].meta["start"], parts[-1].meta["end"] + 1, reference))
    # `silver.orders.id` becomes `orders.id`, as the schema is no longer there.
    schemas = {token.value.lower() for start, end, _ in edits for token in tokens_of(sql[start:end])[:-2:2]}
    for column in parse(sql).find_all(exp.Column) if schemas else ():
        if column.db and column.db.lower() in schemas and "start" in column.parts[0].meta:
            edits.append((column.parts[0].meta["start"], column.args["table"].meta["start"], ""))
    return replace_spans(sql, edits)


def with_variables(sql: str) -> str:
    if not variables:
        return sql
    columns = [
        each for each in parse(sql).find_all(exp.Column) if not each.table and each.name.lower() in variables
    ]
    return replace_spans(
        sql,
        (
            (each.this.meta["start"], each.this.meta["end"] + 1, variables[each.name.lower()])
            for each in columns
        ),
    )


def expression_sql(cursor: Cursor) -> str:
    """A condition or a value of a statement, which may hold subqueries. Its columns lose their schemas."""
    sql = f"SELECT ({cursor.rest()})"
    edits = [
        (column.parts[0].meta["start"], column.args["table"].meta["start"], "")
        for column in (parse(sql).find_all(exp.Column) if re.search(r"\.[\w`]+\.", sql) else ())
        if column.db and catalog.exists(catalog.name(tuple(part.name for part in column.parts[:-1])))
    ]
    return with_references(replace_spans(sql, edits))[len("SELECT ") :]
