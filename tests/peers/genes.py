"""The steps of the networks that `arena import` prints, and random Boolean rules."""

import itertools
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from random import Random
from types import CodeType

import arena

Levels = dict[str, int]
SEEDS = range(int(os.environ.get("ARENA_SEEDS", "40")))
SYMBOL = r'"(?:[^"\\]|\\.)*"|[^\s{},"()]+'
# Operators of the peers, and names that they cannot spell or would confuse.
AWKWARD = ["a", "TGFα", "TGFβ", "CD4+", "CD4-", "LifetimeIsLong", "TIMEGT", "maj", "_maj", "4EBP"]


@dataclass
class Gene:
    # What each level emits, by the name of its state.
    outputs: dict[str, set[str]] = field(default_factory=dict)
    # A source, a target, and a guard as Python reads it. The first one that holds is taken.
    moves: list[tuple[str, str, CodeType]] = field(default_factory=list)
    start: int | None = None


class Network:
    def __init__(self, text: str, *flags: str) -> None:
        result = arena.run("import", "-", *flags, stdin=text)
        self.model, self.notes = result.stdout, result.stderr
        self.genes: dict[str, Gene] = {}
        for name, body in re.findall(r"^machine (.*) \{\n([\s\S]*?)^\}", self.model, re.MULTILINE):
            gene = self.genes[arena.unquote(name)] = Gene()
            # A long statement goes on in lines that are indented further.
            body = re.sub(r"\n {3,}", " ", body)
            for state, emitted in re.findall(r"initial state (\w+)(?: emits (.*))?", body):
                gene.outputs[state] = set(map(arena.unquote, re.findall(SYMBOL, emitted)))
            for source, target, guard in re.findall(r"(\w+) -> (\w+)(?: when (.*))?", body):
                expression = re.sub(SYMBOL, in_python, guard) or "True"
                gene.moves.append((source, target, compile(expression, "guard", "eval")))
        for name, state in re.findall(r"^  node (.*) starts (\w+)$", self.model, re.MULTILINE):
            gene = self.genes[arena.unquote(name)]
            gene.start = list(gene.outputs).index(state)

    def states(self) -> Iterator[Levels]:
        ranges = [range(len(gene.outputs)) for gene in self.genes.values()]
        return (dict(zip(self.genes, it, strict=True)) for it in itertools.product(*ranges))

    def step(self, levels: Levels) -> Levels:
        states = {name: list(gene.outputs)[levels[name]] for name, gene in self.genes.items()}
        present = {it for name, gene in self.genes.items() for it in gene.outputs[states[name]]}
        following = {}
        for name, gene in self.genes.items():
            moves = (move for move in gene.moves if move[0] == states[name])
            target = next(to for _, to, guard in moves if eval(guard, {"present": present}))
            following[name] = list(gene.outputs).index(target)
        return following


def in_python(word: re.Match[str]) -> str:
    return (
        word[0] if word[0] in ("and", "or", "not") else f"({arena.unquote(word[0])!r} in present)"
    )


def rule(random: Random, genes: list[str], operators: list[str], depth: int) -> str:
    """With few brackets, so that precedence counts."""
    if depth == 0:
        return random.choice(["", "", "!"]) + random.choice(genes)
    operands = [rule(random, genes, operators, random.randrange(depth)) for _ in range(3)]
    text = operands[0] + "".join(f" {random.choice(operators)} {it}" for it in operands[1:])
    return random.choice(["{}", "({})", "!({})"]).format(text)


def exported(random: Random) -> tuple[Network, str, dict[str, str]]:
    """A random network with awkward names, its export, and the name of each gene in that."""
    genes = random.sample(AWKWARD, 4)
    ours = Network("\n".join(f"{gene}, {rule(random, genes, ['&', '|'], 2)}" for gene in genes))
    result = arena.run("export", "-", "--format", "bnet", stdin=ours.model)
    renamed = dict(re.findall(r"`(.*)` becomes `(.*)`", result.stderr))
    return ours, result.stdout, {gene: renamed.get(gene, gene) for gene in genes}
