from textwrap import indent


def bracketed(sql: str) -> str:
    return f"(\n{indent(sql, '  ')}\n)"
