"""mutmut's mutants of one file, named so that they outlast a move of the file or its lines."""

import ast
import importlib
import re
from collections import Counter
from functools import cache, reduce
from textwrap import indent
from typing import NamedTuple

import libcst as cst
from mutmut.mutation.file_mutation import create_mutations
from mutmut.mutation.mutators import mutation_operators

from tests.mutation.layers import FIRMWARE


class Mutant(NamedTuple):
    name: str
    module: str
    function: str
    source: str

    def plant(self):
        """In this process's memory only."""
        module = importlib.import_module(self.module)
        function = reduce(getattr, self.function.split("."), module)
        made = {}
        if function.__code__.co_freevars:  # the cell that super() needs, used or not
            head, _, body = self.source.partition("\n")
            head = head.replace(f"def {function.__name__}(", "def mutated(")
            inner = indent(f"{head}\n    __class__\n{body}\nreturn mutated", "    ")
            exec(f"def outer(__class__):\n{inner}", vars(module), made)
            mutated = made["outer"](None)
        else:
            exec(self.source, vars(module), made)
            mutated = made[function.__name__]
        function.__code__, function.__defaults__ = mutated.__code__, mutated.__defaults__


def drop_statement(node):
    if not isinstance(node.body[0], cst.Return):
        yield node.with_changes(body=[cst.Pass()])


def drop_operand(node):
    for kept in (node.left, node.right):
        yield kept.with_changes(lpar=[cst.LeftParen()], rpar=[cst.RightParen()])


def drop_condition(node):
    yield node.with_changes(test=cst.Name("True"))
    yield node.with_changes(test=cst.Name("False"))


# mutmut has nothing that forgets a step or a guard.
mutation_operators += [
    (cst.SimpleStatementLine, "statement", drop_statement),
    (cst.BooleanOperation, "operand", drop_operand),
    (cst.If, "condition", drop_condition),
]
# None is as false as these, and mutmut also tries True and 1.
FALSE_FOR_FALSE = re.compile(r"\[(False|0) → None\]")
CONTEXT = 40  # characters on either side of a change


def mutants_of(path):
    module = ".".join(path.relative_to(FIRMWARE.parent).with_suffix("").parts)
    tree, mutations, _, _ = create_mutations(str(path), path.read_text(encoding="utf-8"))
    owners = {
        method: node.name.value + "."
        for node in tree.body
        if isinstance(node, cst.ClassDef)
        for method in node.body.body
    }
    sources, names = set(), Counter()
    for mutation in mutations:
        node = mutation.contained_by_top_level_function
        if not isinstance(node, cst.FunctionDef):
            continue
        function = owners.get(node, "") + node.name.value
        mutated = node.deep_replace(mutation.original_node, mutation.mutated_node)
        before, after = (plain(tree.code_for_node(each)) for each in (node, mutated))
        if before == after or (function, after) in sources:
            continue
        sources.add((function, after))
        name = f"{function}: {change_between(before, after)}"
        names[name] += 1
        if not FALSE_FOR_FALSE.search(name):
            yield Mutant(name + f" ({names[name]})" * (names[name] > 1), module, function, after)


@cache
def plain(source):
    """One statement to a line, with no comments and no docstring."""
    function = ast.parse(source).body[0]
    first = function.body[0]
    if len(function.body) > 1 and (ast.get_docstring(function) or isinstance(first, ast.Pass)):
        del function.body[0]
    return ast.unparse(function)


def change_between(before, after):
    """The line that differs, as in `if waited [< → <=] gap:`."""
    old, new = before.splitlines(), after.splitlines()
    at = in_common(old, new)
    lines = old[at], new[at] if len(old) == len(new) else "pass"
    old, new = (re.findall(r"\w+|[<>=!]+|.", line.strip()) for line in lines)
    head = in_common(old, new)
    tail = in_common(old[head:][::-1], new[head:][::-1])
    was, now = ("".join(words[head : len(words) - tail]) for words in (old, new))
    left, right = "".join(old[:head]), "".join(old[len(old) - tail :])
    left = left if len(left) <= CONTEXT else "…" + left[-CONTEXT:]
    right = right if len(right) <= CONTEXT else right[:CONTEXT] + "…"
    return f"{left}[{was} → {now}]{right}"


def in_common(old, new):
    """How many items they begin alike with."""
    pairs = list(zip(old, new, strict=False))
    return next((at for at, (was, now) in enumerate(pairs) if was != now), len(pairs))
