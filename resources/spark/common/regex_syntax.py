"""The syntax that Java's regular expressions and RE2's have in common."""

import re

ESCAPE = r"\\[pP]\{[^}]*\}|\\[pP].|\\x\{[^}]*\}|\\x..|\\."
SAME_ESCAPE = re.compile(r"\\([dDwWAzafnrt]|x.+|[pP]([LMNPSZ]|\{[LMNPSZ][a-z]?\})|[^0-9A-Za-z])", re.DOTALL)


def exact_pattern(text: str) -> str:
    return re.sub(r"[\\^$.*+?()[\]{}|]", r"\\\g<0>", text)


def allows_empty_match(tokens: list[str]) -> bool:
    """Whether a match can be empty, other than at the very start. The engines go on differently from one."""
    if tokens[:1] == ["^"] and "|" not in tokens:
        return False
    return re.fullmatch("".join(map(_outline, tokens)), "") is not None


def _outline(token: str) -> str:
    if token in ("^", "$", r"\b", r"\B", r"\A", r"\z"):
        return "(?:)"
    if token.startswith("("):
        return "" if token.endswith(")") else "("
    return token if re.fullmatch(r"[)|*+?]|\{.+", token) else "x"
