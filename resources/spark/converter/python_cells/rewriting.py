"""Rewrites a cell wherever Python would ask a value for something that an Unknown cannot give.

An `if`, a loop, `and`, `is None` and `int(…)` all insist on a real answer. Each becomes a call into
`hooks`, which acts as Python does on a real value, and otherwise passes the Unknown on.
"""

import ast
import itertools
from collections.abc import Iterable, Iterator

HOOKS = "__tarn__"
CONVERSIONS = frozenset(
    [
        "str",
        "int",
        "float",
        "bool",
        "len",
        "round",
        "abs",
        "sum",
        "min",
        "max",
        "sorted",
        "list",
        "set",
        "dict",
        "tuple",
        "range",
        "enumerate",
        "zip",
        "any",
        "all",
        "isinstance",
        "repr",
        "reversed",
        "map",
        "filter",
    ]
)
DISPLAYS = frozenset(
    [
        "print",
        "display",
        "displayHTML",
        "pprint",
        "show",
        "printSchema",
        "explain",
        "debug",
        "info",
        "warning",
        "warn",
        "error",
        "exception",
        "critical",
    ]
)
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
    """The variables whose lists, dictionaries and objects these statements may change in place."""
    names = []
    for node in in_scope(nodes):
        is_store = isinstance(node, ast.Subscript | ast.Attribute) and isinstance(node.ctx, ast.Store)
        if is_store or (isinstance(node, ast.Attribute) and node.attr in MUTATORS):
            while isinstance(node, ast.Subscript | ast.Attribute):
                node = node.value
            names += [node.id] if isinstance(node, ast.Name) else []
    return list(dict.fromkeys(names))


def only_displays(statement: ast.AST) -> bool:
    return isinstance(statement, ast.Expr) and called_name(statement.value) in DISPLAYS


def only_stops(block: list[ast.stmt]) -> bool:
    """Whether a branch does no more than say something and stop the notebook."""
    *before, last = block or [ast.Pass()]
    stops = isinstance(last, ast.Raise) or (isinstance(last, ast.Expr) and called_name(last.value) == "exit")
    return stops and all(only_displays(each) or isinstance(each, ast.Assign) for each in before)


def statements(code: str) -> list[ast.stmt]:
    return ast.parse(code).body


def hook(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Attribute(load(HOOKS), name, ast.Load()), list(arguments), [])


def load(name: str) -> ast.Name:
    return ast.Name(name, ast.Load())


def later(body: ast.expr, *parameters: str) -> ast.Lambda:
    arguments = ast.arguments([], [ast.arg(name) for name in parameters], None, [], [], None, [])
    return ast.Lambda(arguments, body)


def within(context: ast.expr, body: list[ast.stmt], name: str | None = None) -> ast.With:
    return ast.With([ast.withitem(context, ast.Name(name, ast.Store()) if name else None)], body)


def member(name: str, attribute: str) -> ast.Attribute:
    return ast.Attribute(load(name), attribute, ast.Load())


class Rewriter(ast.NodeTransformer):
    numbers = itertools.count()

    def __init__(self) -> None:
        # The variables of the decisions that are open in the present function.
        self.decisions: list[str] = []

    def block(self, body: list[ast.stmt]) -> list[ast.stmt]:
        return self.generic_visit(ast.Module(body, [])).body  # type: ignore[attr-defined, no-any-return]

    def decision(self, node: ast.If | ast.For | ast.While) -> tuple[str, list[ast.stmt]]:
        """Rewrites the node's blocks. Gives its variable, and what must follow it if it is not decided."""
        name = f"_tarn_{next(self.numbers)}"
        inside = [*node.body, *node.orelse]
        jumps = any(isinstance(each, ast.Return | ast.Break | ast.Continue) for each in in_scope(inside))
        lines = [f"{name}.spoil(lambda: {each})" for each in mutated(inside)]
        lines += [f"{each} = {name}.unknown" for each in assigned_names(inside)]
        lines += [f"{name}.keep_doubt()"] * jumps
        self.decisions.append(name)
        node.body, node.orelse = self.block(node.body), self.block(node.orelse)
        self.decisions.pop()
        return name, statements(f"if {name}.is_open: {'; '.join(lines) or 'pass'}")

    def visit_If(self, node: ast.If) -> list[ast.stmt]:
        stops = [ast.Constant(only_stops(block)) for block in (node.body, node.orelse)]
        name, after = self.decision(node)
        branches: list[ast.stmt] = [ast.If(member(name, "takes_first"), node.body, [])]
        branches += [ast.If(member(name, "takes_second"), node.orelse, [])] if node.orelse else []
        return [within(hook("Choice", self.visit(node.test), *stops), branches, name), *after]

    def visit_For(self, node: ast.For) -> list[ast.stmt]:
        name, after = self.decision(node)
        items, node.iter = self.visit(node.iter), member(name, "items")
        width = len(node.target.elts) if isinstance(node.target, ast.Tuple) else 0
        return [within(hook("Loop", items, ast.Constant(width)), [node], name), *after]

    def visit_While(self, node: ast.While) -> list[ast.stmt]:
        name, after = self.decision(node)
        node.test = ast.Call(member(name, "goes_on"), [self.visit(node.test)], [])
        return [within(hook("Repetition"), [node], name), *after]

    def jump(self, node: ast.Return | ast.Continue) -> ast.stmt:
        """Under an open decision it does not jump, so that the writes after it are seen too."""
        self.generic_visit(node)
        if not self.decisions:
            return node
        is_open = ast.parse(" or ".join(f"{name}.is_open" for name in self.decisions), mode="eval").body
        value = getattr(node, "value", None)
        return ast.If(is_open, [ast.Expr(value) if value else ast.Pass()], [node])

    visit_Return = visit_Continue = jump

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        outer, self.decisions = self.decisions, []
        self.generic_visit(node)
        self.decisions = outer
        node.decorator_list.append(member(HOOKS, "function"))
        return node

    def visit_Try(self, node: ast.Try) -> ast.AST:
        self.generic_visit(node)
        for handler in node.handlers:
            handler.body.insert(0, ast.Expr(hook("caught")))
        if node.handlers:
            node.body = [within(hook("trying"), node.body)]
        return node

    def visit_Assert(self, node: ast.Assert) -> ast.AST:
        self.generic_visit(node)
        node.test = hook("asserted", node.test)
        return node

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        displays = only_displays(node)
        self.generic_visit(node)
        return within(hook("displaying"), [node]) if displays else node

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.targets[0], ast.Tuple | ast.List):
            node.value = hook("unpacked", node.value, ast.Constant(len(node.targets[0].elts)))
        return node

    def deferring(self, node: ast.expr, rewritten: ast.expr) -> ast.expr:
        """A lambda would change the meaning of these, so Python is left to ask."""
        special = (ast.NamedExpr, ast.Yield, ast.Await)
        return (
            node
            if any(isinstance(each, special) or called_name(each) == "super" for each in ast.walk(node))
            else rewritten
        )

    def visit_IfExp(self, node: ast.IfExp) -> ast.AST:
        self.generic_visit(node)
        return self.deferring(node, hook("either", node.test, later(node.body), later(node.orelse)))

    def visit_BoolOp(self, node: ast.BoolOp) -> ast.AST:
        self.generic_visit(node)
        stops_at = ast.Constant(isinstance(node.op, ast.Or))
        return self.deferring(node, hook("first_that_is", stops_at, *map(later, node.values)))

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        self.generic_visit(node)
        return hook("negated", node.operand) if isinstance(node.op, ast.Not) else node

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        self.generic_visit(node)
        if len(node.ops) > 1 or not isinstance(node.ops[0], ast.Is | ast.IsNot | ast.In | ast.NotIn):
            return node
        test = later(ast.Compare(load("left"), node.ops, [load("right")]), "left", "right")
        return hook("applied", test, node.left, node.comparators[0])

    def comprehension(self, node: ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp) -> ast.AST:
        self.generic_visit(node)
        if self.deferring(node, load("")) is node:
            return node
        items, node.generators[0].iter = node.generators[0].iter, load("_tarn_items")
        return hook("comprehended", later(node, "_tarn_items"), items)

    visit_ListComp = visit_SetComp = visit_DictComp = visit_GeneratorExp = comprehension

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.func, ast.Name) and node.func.id in CONVERSIONS:
            node.func, node.args = member(HOOKS, "converted"), [node.func, *node.args]
        elif isinstance(node.func, ast.Attribute) and node.func.attr == "join" and len(node.args) == 1:
            node.func, node.args = member(HOOKS, "joined"), [node.func, *node.args]
        return node

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.AST:
        def piece(value: ast.expr) -> ast.expr:
            if not isinstance(value, ast.FormattedValue):
                return value
            value.value = self.visit(value.value)
            return value.value if value.conversion == -1 and not value.format_spec else ast.JoinedStr([value])

        return hook("text", *map(piece, node.values))


def rewritten(statement: ast.stmt) -> ast.Module:
    module = ast.Module(Rewriter().block([statement]), [])
    for node in ast.walk(module):
        node.lineno = node.end_lineno = 1  # type: ignore[attr-defined]
        node.col_offset = node.end_col_offset = 0  # type: ignore[attr-defined]
    return module
