"""Reads of files that Spark and Tarn would take differently if left to themselves."""

import io

import pyarrow as pa
import pyarrow.parquet as pq

QUOTES = r'''h,i,j
"a ""b"" c",x,y
"a ""b"", c",x,y
"a \"b\" c",x,y
a"b,x"",y
"a"b,x,y
"a" ,x,y
 "a,b",x,y
"",x,""
"a,x,y
,,

a
a,b,c,d
"a\\b","a\b",a\b
"a""",x,y
"""a""",x,y
h,i,j
" ", ,y
#a,b,c
Total,,3
'''
VALUES = (
    " 1|1 |+1|007|1.|.5|1e3|1d|1,000|NaN|-Inf|2147483648|9223372036854775808|1.50|TRUE| true|2024-01-05|2024-1-5|"
    "2024-01|2024-01-05 10:00:00|2024-01-05T10:00|2024-01-05 10:00:00.123Z|2024-01-05 10:00:00+02:00|2024/01/05|"
    "01/05/2024|2024-02-30| 2024-01-05|2024-01-05 xx|20240105|NA|$5|-|0.1234567890123456789"
).split("|")
TYPES = ["int", "double", "decimal(10,1)", "boolean", "date", "timestamp"]


def parquet() -> bytes:
    file = io.BytesIO()
    columns = {
        "small": pa.array([1, None], pa.int16()),
        "single": pa.array([0.1, None], pa.float32()),
        "the text": ["", "NA"],
        "items": [[1, 2], None],
        "inner": [{"a": "x"}, None],
    }
    pq.write_table(pa.table(columns), file)
    return file.getvalue()


FILES: dict[str, str | bytes] = {
    "Files/quotes.csv": QUOTES,
    "Files/values.csv": "|".join(VALUES) + "\n",
    "Files/down.csv": "".join("|".join([value] * 7) + "\n" for value in VALUES),
    "Files/plain.csv": '\ufeffId,Unit Price,when,note\r\n1,1.234,2024-01-05,"a, b"\r\n2,,2024-01-06 10:00:00,NA\r\n3,5,, - \r\n',
    "Files/headers.csv": "a,A,,2020, c \n1,2,3,4,5\n",
    "Files/lines.csv": 'id;text\n1;"two\nlines"\n# not a row\n2;  padded  \n3;N/A\n',
    "Files/latin.csv": b"name\nJos\xe9\n",
    "Files/dated.csv": "day,at\n31/01/2024,31/01/2024 09:30\n01/02/2024,\n",
    "Files/folder/1.csv": "a,b\n1,2\n",
    "Files/folder/2.csv": "b,a\n3,4.5\n",
    "Files/folder/_skipped.csv": "a,b\n9,9\n",
    "Files/folder/deeper/3.csv": "a,b\n5,6\n",
    "Files/parted/year=2024/x.csv": "a\n1\n",
    "Files/parted/year=2025/x.csv": "a\n2\n",
    "Files/lines.json": '{"z": 1, "a": {"y": [1, 2], "x": "t"}, "m": 1, "s": "", "q": "5"}\n{"z": 2.5, "m": "b", "n": null, "q": "6"}\n',
    "Files/wrapped.json": '{\n "page": 1,\n "data": [{"id": 1}, {"id": 2, "name": "b"}]\n}',
    "Files/array.json": '[\n{"id": 1, "on": "2024-01-05"},\n{"id": 2, "on": "soon"}\n]',
    "Files/typed.parquet": parquet(),
}

CASES = {
    "quotes": "spark.read.csv(f'{files}/quotes.csv', header=True)",
    "doubled_quotes": "spark.read.option('escape', '\"').csv(f'{files}/quotes.csv')",
    "inferred": "spark.read.csv(f'{files}/values.csv', sep='|', inferSchema=True)",
    "declared": f"spark.read.schema('v string, {', '.join(f'c{at} {kind}' for at, kind in enumerate(TYPES))}')"
    ".csv(f'{files}/down.csv', sep='|')",
    "plain": "spark.read.format('csv').options(header='true', inferSchema='true').load(f'{files}/plain.csv')",
    "as_text": "spark.read.option('header', True).csv(f'{files}/plain.csv')",
    "by_position": "spark.read.csv(f'{files}/plain.csv', 'note int, Id int, x date', header=True)",
    "renamed_by_schema": "spark.read.csv(f'{files}/plain.csv', 'a long, b float, c date, d string', header=True)",
    "headers": "spark.read.csv(f'{files}/headers.csv', header=True)",
    "options": "spark.read.csv(f'{files}/lines.csv', sep=';', header=True, multiLine=True, comment='#',"
    " nullValue='N/A', ignoreLeadingWhiteSpace=True, ignoreTrailingWhiteSpace=True)",
    "bad_bytes": "spark.read.csv(f'{files}/latin.csv', header=True)",
    "latin": "spark.read.csv(f'{files}/latin.csv', header=True, encoding='ISO-8859-1')",
    "patterns": "spark.read.csv(f'{files}/dated.csv', header=True, inferSchema=True, dateFormat='dd/MM/yyyy',"
    " timestampFormat='dd/MM/yyyy HH:mm')",
    "folder": "spark.read.csv(f'{files}/folder', header=True).select('*', '_metadata.file_name').toDF('x', 'y', 'f')",
    "recursive": "spark.read.csv(f'{files}/folder', 'a int, b double', header=True, recursiveFileLookup=True)",
    "partitions": "spark.read.csv(f'{files}/parted', header=True)",
    "json_lines": "spark.read.json(f'{files}/lines.json')",
    "json_declared": "spark.read.json(f'{files}/lines.json', 'z int, q int, S string, a struct<x:string>, gone date')",
    "json_wrapped": "spark.read.option('multiline', 'true').json(f'{files}/wrapped.json')",
    "json_array": "spark.read.json(f'{files}/array.json', 'id long, on date', multiLine=True)",
    "parquet": "spark.read.parquet(f'{files}/typed.parquet')",
}
