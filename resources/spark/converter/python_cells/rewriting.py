"""Rewrites a cell wherever Python would ask a value for something that an Unknown cannot give.

An `if`, a loop, `and`, `is None` and `int(…)` all insist on a real answer. Each becomes a call into
`hooks`, which acts as Python does on a real value, and otherwise passes the Unknown on.
"""

import ast
import itertools
from typing import Any

from .syntax import assigned_names, ending_of, jumps, mutated, only_displays

HOOKS = "__tarn__"
CONVERSIONS = {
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
    "repr",
    "isinstance",
}
CONVERSIONS |= {"list", "set", "dict", "tuple", "range", "enumerate", "zip", "any", "all", "map", "filter"}
CONVERSIONS |= {"sorted", "reversed"}


def forgetting(name: str, block: list[ast.stmt]) -> list[str]:
    """Code that makes unknown whatever the block sets, by the decision in the variable `name`."""
    lines = [f"{name}.spoil(lambda: {each})" for each in mutated(block)]
    return lines + [f"{each} = {name}.unknown" for each in assigned_names(block)]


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
        # No lambda can see the variables of a class's body.
        self.is_in_class = False

    def visit(self, node: ast.AST) -> Any:
        result = super().visit(node)
        for each in result if isinstance(result, list) else [result]:
            ast.copy_location(each, node)
        return result

    def block(self, body: list[ast.stmt]) -> list[ast.stmt]:
        return self.generic_visit(ast.Module(body, [])).body  # type: ignore[attr-defined, no-any-return]

    def decision(self, node: ast.If | ast.For | ast.While) -> tuple[str, list[ast.stmt]]:
        """Rewrites the node's blocks. Gives its variable, and what must follow it if it is not decided."""
        name = f"_tarn_{next(self.numbers)}"
        lines = forgetting(name, [*node.body, *node.orelse])
        if ways := [str(truth) for truth, block in ((True, node.body), (False, node.orelse)) if jumps(block)]:
            lines.append(f"{name}.keep_doubt({', '.join(ways)})")
        self.decisions.append(name)
        node.body, node.orelse = self.block(node.body), self.block(node.orelse)
        self.decisions.pop()
        return name, statements(f"if {name}.is_open: {'; '.join(lines) or 'pass'}")

    def visit_If(self, node: ast.If) -> list[ast.stmt]:
        endings = [ast.Constant(ending_of(block)) for block in (node.body, node.orelse)]
        name, after = self.decision(node)
        branches: list[ast.stmt] = [
            ast.If(ast.Call(member(name, "takes"), [ast.Constant(truth)], []), block, [])
            for truth, block in ((True, node.body), (False, node.orelse))
            if block
        ]
        return [within(hook("Choice", self.visit(node.test), *endings), branches, name), *after]

    def visit_For(self, node: ast.For) -> list[ast.stmt]:
        each = f"_tarn_{next(self.numbers)}"
        runs_to_end = not jumps(node.body, ast.Break, ast.Return)
        forgotten = "; ".join(forgetting(each, node.body)) or "pass"
        name, after = self.decision(node)
        if runs_to_end:
            ending = statements(f"if {each}.ends_in_doubt(): {forgotten}")
            node.body = [within(hook("Round"), [ast.Try(node.body, [], [], ending)], each)]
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
        if isinstance(node, ast.Continue):
            return ast.If(is_open, [ast.Pass()], [node])
        keep = ast.Attribute(member(HOOKS, "early_results"), "append", ast.Load())
        return ast.If(is_open, [ast.Expr(ast.Call(keep, [node.value or ast.Constant(None)], []))], [node])

    visit_Return = visit_Continue = jump

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        outer = self.decisions, self.is_in_class
        self.decisions, self.is_in_class = [], False
        self.generic_visit(node)
        self.decisions, self.is_in_class = outer
        node.decorator_list.append(member(HOOKS, "function"))
        return node

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        outer, self.is_in_class = self.is_in_class, True
        self.generic_visit(node)
        self.is_in_class = outer
        return node

    def visit_Try(self, node: ast.Try) -> ast.AST:
        self.generic_visit(node)
        for handler in node.handlers:
            handler.type = handler.type and hook("catchable", handler.type)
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
            if self.is_in_class
            or any(isinstance(each, special) or getattr(each, "id", "") == "super" for each in ast.walk(node))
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
        if len(node.ops) > 1:
            return self.deferring(node, hook("contained", later(node)))
        if not isinstance(node.ops[0], ast.Is | ast.IsNot | ast.In | ast.NotIn):
            return node
        test = later(ast.Compare(load("left"), node.ops, [load("right")]), "left", "right")
        return hook("applied", test, node.left, node.comparators[0])

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        """Text takes a real number from the right of `%` and `*`."""
        self.generic_visit(node)
        if not isinstance(node.op, ast.Mod | ast.Mult):
            return node
        operation = later(ast.BinOp(load("left"), node.op, load("right")), "left", "right")
        return hook("contained", operation, node.left, node.right)

    def comprehension(self, node: ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp) -> ast.AST:
        self.generic_visit(node)
        if self.deferring(node, load("")) is node:
            return node
        items, node.generators[0].iter = node.generators[0].iter, load("_tarn_items")
        return hook("comprehended", later(node, "_tarn_items"), items)

    visit_ListComp = visit_SetComp = visit_DictComp = visit_GeneratorExp = comprehension

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        for each in node.args:
            if isinstance(each, ast.Starred):
                each.value = hook("unpacked", each.value, ast.Constant(1))
        if isinstance(node.func, ast.Name) and node.func.id in CONVERSIONS:
            node.func, node.args = member(HOOKS, "converted"), [node.func, *node.args]
        elif isinstance(node.func, ast.Attribute) and node.func.attr == "join" and len(node.args) == 1:
            node.func, node.args = member(HOOKS, "joined"), [node.func, *node.args]
        else:
            node.func = hook("callee", node.func)
        return node

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.AST:
        def piece(value: ast.expr) -> ast.expr:
            if not isinstance(value, ast.FormattedValue):
                return value
            value.value = self.visit(value.value)
            if value.conversion != -1:
                return ast.JoinedStr([value])
            return (
                ast.Call(member(HOOKS, "formatted"), [value.value, value.format_spec], [])
                if value.format_spec
                else value.value
            )

        return hook("text", *map(piece, node.values))


def rewritten(statement: ast.stmt) -> ast.Module:
    """Each node keeps its line, and what is added takes that of the node that it stands for."""
    module = ast.fix_missing_locations(ast.Module(Rewriter().block([statement]), []))
    for node in ast.walk(module):
        if hasattr(node, "lineno"):
            node.end_lineno = node.lineno  # type: ignore[attr-defined]
            node.col_offset = node.end_col_offset = 0  # type: ignore[attr-defined]
    return module
