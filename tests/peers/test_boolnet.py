"""BoolNet and Arena read each other's Boolean networks with the same steps."""

import itertools
import subprocess
from pathlib import Path
from random import Random

from genes import SEEDS, Levels, Network, exported, rule

GENES = ["a", "b", "node", "x_1"]
Steps = list[tuple[Levels, Levels]]


def their_steps(folder: Path, texts: list[str]) -> list[Steps]:
    """R is slow to start, so it gets all the networks at once."""
    paths = [folder / f"{index}.bnet" for index in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text, encoding="utf-8")
    command = ["Rscript", str(Path(__file__).with_name("boolnet_steps.R")), *map(str, paths)]
    result = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr
    lines = [line.split() for line in result.stdout.splitlines()]
    networks = []
    for genes, following in zip(lines[::2], lines[1::2], strict=True):
        states = itertools.product("01", repeat=len(genes))
        pairs = zip(states, following, strict=True)
        levels = [[dict(zip(genes, map(int, it), strict=True)) for it in pair] for pair in pairs]
        networks.append([(before, after) for before, after in levels])
    return networks


def with_function(random: Random) -> str:
    # BoolNet cannot save a sum of negated genes as SBML.
    arguments = ", ".join(random.sample(GENES, 3))
    name = random.choice(["all", "any", "maj", "sumgt", "sumlt", "sumis"])
    bound = f", {random.randint(1, 2)}" * name.startswith("sum")
    return f"{name}({arguments}{bound}) {random.choice('&|')} {rule(random, GENES, ['&', '|'], 1)}"


def test_what_boolnet_reads_and_writes(tmp_path: Path) -> None:
    texts = [
        "targets, factors\n" + "".join(f"{gene}, {with_function(random)}\n" for gene in GENES)
        for random in map(Random, SEEDS)
    ]
    for index, (text, steps) in enumerate(zip(texts, their_steps(tmp_path, texts), strict=True)):
        ours = Network(text)
        saved = Network((tmp_path / f"{index}.bnet.sbml").read_text(encoding="utf-8"))
        fixed = {"a": 0, "b": 1}
        assert {gene: saved.genes[gene].start for gene in fixed} == fixed
        for before, after in steps:
            assert ours.step(before) == after, text
            assert saved.step(before) == after | fixed, text


def test_exports(tmp_path: Path) -> None:
    exports = [exported(Random(seed)) for seed in SEEDS]
    theirs = their_steps(tmp_path, [text for _, text, _ in exports])
    for (ours, text, names), steps in zip(exports, theirs, strict=True):
        for pair in steps:
            before, after = ({gene: it[name] for gene, name in names.items()} for it in pair)
            assert ours.step(before) == after, ours.model + text
