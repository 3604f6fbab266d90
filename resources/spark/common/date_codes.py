"""The codes of date formats that print the same in both engines."""

JAVA_BY_STRFTIME = {
    **{"%Y": "yyyy", "%y": "yy", "%m": "MM", "%-m": "M", "%d": "dd", "%-d": "d", "%j": "DDD"},
    **{"%H": "HH", "%-H": "H", "%I": "hh", "%M": "mm", "%S": "ss", "%f": "SSSSSS", "%g": "SSS", "%p": "a"},
    **{"%b": "MMM", "%B": "MMMM", "%a": "EEE", "%A": "EEEE"},
}
MONTHS = "january february march april may june july august september october november december"
FULL_MONTH = f"(?i:{'|'.join(MONTHS.split())})"
SHORT_MONTH = f"(?i:{'|'.join(month[:3] for month in MONTHS.split())})"
