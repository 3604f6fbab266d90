"""What the syntax of statements says that they do."""

import ast
from collections.abc import Iterable, Iterator

DISPLAYS = {"print", "display", "displayHTML", "pprint", "show", "printSchema", "explain"}
DISPLAYS |= {"debug", "info", "warning", "warn", "error", "exception", "critical"}
MUTATORS = frozenset(["append", "extend", "add", "update", "remove", "pop", "insert", "clear", "setdefault"])
SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef, ast.Lambda)
COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def in_scope(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """These nodes and those below them, but not the insides of functions and classes."""
    for node in nodes:
        yield node
        if not isinstance(node, (*SCOPES, *COMPREHENSIONS)):
            yield from in_scope(ast.iter_child_nodes(node))


def called_name(node: ast.AST) -> str:
    function = node.func if isinstance(node, ast.Call) else None
    return getattr(function, "attr", None) or getattr(function, "id", "")


def assigned_names(nodes: Iterable[ast.AST]) -> list[str]:
    names = [
        node.id for node in in_scope(nodes) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
    ]
    return list(dict.fromkeys(names))


def mutated(nodes: Iterable[ast.AST]) -> list[str]:
    """What these statements may change in place: code for a tuple of each value and any sure key."""
    nodes = list(nodes)
    assigned = set(assigned_names(nodes))

    def is_steady(node: ast.AST) -> bool:
        return not any(
            isinstance(each, ast.Call | ast.Slice) or getattr(each, "id", None) in assigned
            for each in ast.walk(node)
        )

    places = []
    for node in in_scope(nodes):
        if not isinstance(node, ast.Subscript | ast.Attribute):
            continue
        if isinstance(node.ctx, ast.Store) and is_steady(node):
            key = repr(node.attr) if isinstance(node, ast.Attribute) else ast.unparse(node.slice)
            places.append(f"({ast.unparse(node.value)}, ({key}))")
        elif isinstance(node.ctx, ast.Store) or getattr(node, "attr", None) in MUTATORS:
            holder = node.value
            while isinstance(holder, ast.Subscript | ast.Attribute) and not is_steady(holder):
                holder = holder.value
            if isinstance(holder, ast.Name | ast.Subscript | ast.Attribute):
                places.append(f"({ast.unparse(holder)},)")
    return list(dict.fromkeys(places))


def only_displays(statement: ast.AST) -> bool:
    return isinstance(statement, ast.Expr) and called_name(statement.value) in DISPLAYS


def ending_of(block: list[ast.stmt]) -> str:
    """Whether a branch "raises", "exits", or "only exits" after no more than saying something."""
    *before, last = block or [ast.Pass()]
    if isinstance(last, ast.Raise):
        return "raises"
    if not (isinstance(last, ast.Expr) and called_name(last.value) == "exit"):
        return ""
    return (
        "only exits"
        if all(only_displays(each) or isinstance(each, ast.Assign) for each in before)
        else "exits"
    )


def jumps(block: list[ast.stmt], *kinds: type) -> bool:
    return any(isinstance(each, kinds or (ast.Return, ast.Break, ast.Continue)) for each in in_scope(block))
