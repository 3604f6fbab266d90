"""The codes of date formats that print the same in both engines."""

JAVA_BY_STRFTIME = {
    **{"%Y": "yyyy", "%y": "yy", "%m": "MM", "%-m": "M", "%d": "dd", "%-d": "d", "%j": "DDD"},
    **{"%H": "HH", "%-H": "H", "%I": "hh", "%M": "mm", "%S": "ss", "%f": "SSSSSS", "%g": "SSS", "%p": "a"},
    **{"%b": "MMM", "%B": "MMMM", "%a": "EEE", "%A": "EEEE"},
}
READ_BY_MACRO = {
    **{code: java for code, java in JAVA_BY_STRFTIME.items() if code not in ("%j", "%a", "%A")},
    **{"%-I": "h", "%-M": "m", "%-S": "s", "%z": "XXX"},
}
"""The codes of spark_strptime, each with the letters of Spark's that it reads as."""
MONTHS = "january february march april may june july august september october november december"
FULL_MONTH = f"(?i:{'|'.join(MONTHS.split())})"
SHORT_MONTH = f"(?i:{'|'.join(month[:3] for month in MONTHS.split())})"
