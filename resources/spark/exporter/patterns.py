"""Regular expressions, from RE2's dialect to Java's."""

import re

from common.refusal import Refusal
from common.regex_syntax import ESCAPE, SAME_ESCAPE, allows_empty_match

SPACE = r"\t\n\f\r "
NAMED_CLASSES = {
    "alnum": "0-9A-Za-z",
    "alpha": "A-Za-z",
    "digit": "0-9",
    "lower": "a-z",
    "punct": r"\p{Punct}",
    "space": r"\s",
    "upper": "A-Z",
    "xdigit": "0-9A-Fa-f",
}
OUTSIDE_CLASS = {
    "$": r"\z",
    "{": r"\{",
    r"\s": f"[{SPACE}]",
    r"\b": r"(?:(?<=\w)(?!\w)|(?<!\w)(?=\w))",
}
INSIDE_CLASS = {"[": r"\[", "]": r"\]", "&": r"\&", r"\s": f"[{SPACE}]"}
CLASS = r"\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]])*\]"
TOKEN = re.compile(rf"{ESCAPE}|{CLASS}|\(\?P?<\w+>|\(\?[\w-]*[:)]|\{{\d+(?:,\d*)?\}}|.", re.DOTALL)
CLASS_TOKEN = re.compile(rf"{ESCAPE}|\[:\^?\w+:\]|.", re.DOTALL)


def java_pattern(pattern: str) -> str:
    tokens = TOKEN.findall(pattern)
    # Without (?d), Java's dot also stops at a carriage return.
    return ("(?d)" if "." in tokens else "") + "".join(map(_token, tokens))


def can_match_nothing(pattern: str) -> bool:
    return allows_empty_match(TOKEN.findall(pattern))


def java_replacement(replacement: str, first_group: int = 0) -> str:
    def convert(token: re.Match[str]) -> str:
        if token["group"]:
            # Java would read a digit after the group's number as part of it.
            return f"${int(token['group']) + first_group}" + (f"\\{token['digit']}" if token["digit"] else "")
        if token[0] == "\\":
            raise Refusal(f"the backslash in the replacement {replacement}", "Write \\\\ for a backslash.")
        return r"\$" if token[0] == "$" else token[0]

    return re.sub(r"\\(?P<group>[0-9])(?P<digit>[0-9])?|\\\\|[\\$]", convert, replacement)


def _token(token: str) -> str:
    if token in OUTSIDE_CLASS:
        return OUTSIDE_CLASS[token]
    if token.startswith("["):
        opening = "[^" if token.startswith("[^") else "["
        return opening + "".join(map(_class_token, CLASS_TOKEN.findall(token[len(opening) : -1]))) + "]"
    if token.startswith("(?"):
        if token.endswith(">"):
            return "("
        if not re.fullmatch(r"\(\?[is]*[:)]", token):
            raise Refusal(f"the flags {token} in a regular expression")
        return token.replace("i", "iu")
    return _escape(token)


def _class_token(token: str) -> str:
    if token.startswith("[:"):
        if token[2:-2] not in NAMED_CLASSES:
            raise Refusal(f"{token} in a regular expression")
        return NAMED_CLASSES[token[2:-2]]
    return INSIDE_CLASS.get(token) or _escape(token)


def _escape(token: str) -> str:
    if token == r"\S":
        return f"[^{SPACE}]"
    if token.startswith("\\") and not SAME_ESCAPE.fullmatch(token):
        raise Refusal(f"{token} in a regular expression")
    return token
