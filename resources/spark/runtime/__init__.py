"""What an exported job needs at run time. A job talks only to `lakehouse.Lakehouse`.

Export joins these modules into one file and drops their relative imports. So top-level names are unique
across modules, and a module imports another only as `from .module import name`. Only the standard library and
the PySpark 3.5 API are used, from Python 3.10 on.
"""
