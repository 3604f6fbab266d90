"""The tables that the cases read. Each column of `edge` goes round its own list of values."""

# ruff: noqa: E501

ROWS = 72


def texts(*values: str) -> list[str]:
    return ["'" + each.replace("\\", "\\\\").replace("'", "\\'") + "'" for each in values]


def words(values: str) -> list[str]:
    return texts(*values.split())


EDGE: dict[str, tuple[str, list[str]]] = {
    "s": (
        "string",
        texts(
            "", " ", "abc", "Hello World", "  padded  ", "a,b,,c", "ab12 cd345", "Straße", "ÉCOLE élève", "12"
        )
        + texts(
            "o'neil mc-DONALD",
            "\u00a0x\u00a0",
            "a\tb\x0bc",
            "one\r\ntwo",
            "日本語",
            "😀a",
            "e\u0301x",
            "a.b.c",
        )
        + texts("İzmir ΟΔΟΣ", "50%_off", "back\\slash", "x" * 70),
    ),
    "t": ("string", texts("a", "", "b", ",", "lo", "ab")),
    "ended": ("string", texts("ab\n", "ab", "ab\r\n", "ab\n\n", "b\nab", "x")),
    "num": (
        "string",
        words(
            "0 1 -1 +5 007 2.7 -2.7 2.5 .5 -.5 5. . - 1e2 1E-2 1.5e+3 1_000 1,000 0x1F 1d 2f 1L abc 1.2.3 --1"
        )
        + words("127 128 32768 2147483647 2147483648 -2147483648 9223372036854775807 9223372036854775808 e5")
        + words(
            "NaN nan Infinity -Infinity inf +inf 1.005 0.005 99999999.995 1.e1 0.99999999999999999999 1e 5e-3"
        )
        + words("true FALSE t f y n yes No on 1e40 1.255e1 9e-4 -0 6e-10")
        + texts("", " 12 ", "\t3\n", "1 2", " true "),
    ),
    "day": (
        "string",
        words(
            "2024-02-29 2023-02-29 2024-1-5 2024-01 2024 20240105 2024/01/05 01/05/2024 24-01-05 2024-13-01"
        )
        + words(
            "2024-01-05T10:20:30 2024-01-05T10:20:30Z 2024-01-05T10:20:30.123+02:00 2024-01-05T 2024-01-05x"
        )
        + words("2024-01-05T10:20:30-0530 2024-01-05T1:2:3 0001-01-01 9999-12-31 epoch infinity 2024-01- 0 -")
        + words(
            "1/5/2024 31/12/69 05-Jan-2024 05-JAN-24 5.1.2024 20240230 2024015 2024-00-10 2024-01-05T10:20Z"
        )
        + texts(
            "", " 2024-01-05 ", "2024-01-05 10:20", "2024-01-05 10", "2024-01-05 10:20:30", "January 5, 2024"
        )
        + texts(
            "2024-01-05 10:20:30.1234567", "2024-01-05 24:00:00", "2024-01-05 10:20:30 UTC", "2024-01-05 junk"
        )
        + texts("2024-01-05 10:20:30 America/New_York", "2024-01-05 10:20:30 PM", "2024-01-05 12:20:30.5")
        + texts("1/5/2024 12:05 AM", "1/5/2024 1:05 pm", "2024-01-05  10:20:30", "2024-01-05 10:20:61")
        + texts("2024-01-05 12:00:00", "1969-12-31 23:59:59.5", "2024-01-05 10:20:30 +02:00", "10/05"),
    ),
    "js": (
        "string",
        texts('{"a": 1, "b": "x", "c": {"d": [1, 2]}, "e": true}', '{"a": "7", "b": 2, "c": null}', "{}", "")
        + texts(
            '{"a": 1.5, "b": {"k": "v"}, "c": {"d": []}}', "[1, 2, null]", "junk", '{"a": null, "b": "é\\n"}'
        )
        + texts('{"A": 3, "a b": 4}', '{"a": 99999999999}', '{"a":'),
    ),
    "i": ("int", words("0 1 -1 2 3 -7 10 15 25 100 -128 1000")),
    "j": ("int", words("2 0 -2 1 3 5 -1 7 -9 4")),
    "tiny": ("tinyint", words("0 1 -5 11")),
    "far": ("int", words("2147483647 -2147483648 0 128 -129 40000 65")),
    "big": (
        "bigint",
        words("9223372036854775807 -9223372036854775808 2147483648 -1 9007199254740993 1700000000"),
    ),
    "x": (
        "double",
        words(
            "0 -0.0 1 -1 0.5 -0.5 1.5 2.5 -2.5 2.7 -2.7 1.005 2.675 0.285 1234567.891 1e7 12345678.9 0.001 1e-4"
        )
        + words(
            "1e-6 1.5e-10 5.5e-17 1e15 1e16 1.2345e20 -3e9 1e300 NaN Infinity -Infinity 0.1 0.30000000000000004 125"
        ),
    ),
    "y": ("double", words("2 0 -1.5 0.25 10 3.14159 100.125 7.5")),
    "f": ("float", words("0.1 0 -2.5 16777216 1.25 3e-5")),
    "m": ("decimal(10,2)", words("0 1.25 -1.25 2.5 0.05 99999999.99 -0.01 10 3.35 1234.56 15 -7.5")),
    "w": (
        "decimal(20,8)",
        words("0 0.00000001 -0.00000025 3 123456789012.12345678 0.5 -1.99999999 0.000001"),
    ),
    "huge": ("decimal(38,10)", words("1 0 -12345678901234.0123456789 0.3333333333")),
    "p": ("boolean", words("true false")),
    "q": ("boolean", words("true true true false false false")),
    "d": (
        "date",
        words(
            "2024-02-29 2024-01-31 2023-12-31 2021-01-03 1969-12-31 2000-01-01 2024-03-10 2023-02-28 1900-03-01"
        ),
    ),
    "d2": ("date", words("2024-01-31 2023-02-28 2024-03-29 1999-12-15 2024-02-29 2024-12-30")),
    "ts": (
        "timestamp",
        words("2024-02-29T23:59:59.999999 2024-01-31T00:00:00 1969-12-31T23:59:59.5 2023-07-04T12:05:09.12")
        + words("2024-03-10T02:30:00 2024-11-03T01:30:00 2021-01-03T07:00:00.000123 2024-03-31T13:00:00"),
    ),
    "ts2": (
        "timestamp",
        words("2024-01-31T12:00:00 2023-02-28T00:00:01 2024-02-29T06:00:00 2024-04-30T13:00:00"),
    ),
    "a": (
        "array<int>",
        [
            "array()",
            "array(1)",
            "array(3, 1, 2, 1)",
            "array(2, NULL, 2, NULL)",
            "array(NULL)",
            "array(5, -1, 0)",
        ],
    ),
    "a2": ("array<int>", ["array(1, 2)", "array()", "array(NULL, 3)", "array(7)"]),
    "sa": (
        "array<string>",
        ["array('b', 'a', 'B')", "array('x', NULL, '')", "array()", "array('1', '2.5')", "array(NULL)"],
    ),
    "mp": ("map<string,int>", ["map('a', 1, 'b', NULL)", "map()", "map('b', 2, 'lo', 3)"]),
    "st": (
        "struct<u:int,v:string>",
        ["struct(1, 'a')", "struct(NULL, 'b')", "struct(2, NULL)", "struct(1, NULL)"],
    ),
    "sts": (
        "array<struct<u:int,v:string>>",
        [
            "array(struct(2, 'a'), struct(NULL, 'b'), struct(1, 'c'))",
            "array()",
            "array(NULL, struct(1, 'z'))",
        ],
    ),
}


def _edge_row(number: int) -> str:
    cells = (
        f"CAST({[*values, 'NULL'][number % (len(values) + 1)]} AS {type})" for type, values in EDGE.values()
    )
    return f"({number}, {', '.join(cells)})"


TABLES = {
    "edge": f"SELECT * FROM VALUES {', '.join(map(_edge_row, range(ROWS)))} AS t(n, {', '.join(EDGE)})",
    "orders": """
        SELECT id, customer, region, CAST(amount AS DECIMAL(10, 2)) AS amount, DATE(placed) AS placed, tags
        FROM VALUES
          (1, 10, 'north', 12.50, '2024-01-05', array('a', 'b')), (2, 10, 'south', 7.25, '2024-01-20', array()),
          (3, 20, 'north', NULL, '2024-02-01', NULL), (4, NULL, NULL, 3.00, '2024-02-01', array('c', NULL)),
          (5, 30, 'south', 100.00, NULL, array('a')), (6, 20, 'north', 12.50, '2024-03-15', array('b')),
          (7, 10, 'North', 0.10, '2024-03-16', array('d'))
        AS t(id, customer, region, amount, placed, tags)""",
    "customers": """
        SELECT * FROM VALUES (10L, 'Ada', 'north'), (20L, 'Bo', NULL), (40L, 'Cy', 'east'), (NULL, 'Di', 'south')
        AS t(customer, name, region)""",
}
