"""NuSMV, given `arena export --format smv`, agrees with `arena verify`."""

import json
import os
import re
import subprocess
from collections import Counter
from pathlib import Path
from random import Random

import arena

ROOT = Path(__file__).parents[2]
# Keywords of either language, and names that become one once their marks are gone.
SYMBOLS = ["a", "b", "next", "a b", "a_b", "é", "stuck", "X"]
STATES = ["s", "TRUE", "a", "s-1"]
NODES = ["A", "case", "a", "n.1", "n_1"]


class Generator:
    """Closed arenas with choices, blocking, several starts, and symbols that are heard by some."""

    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        self.seed = seed
        self.symbols = [arena.quote(name) for name in self.random.sample(SYMBOLS, 4)]
        self.declared: set[str] = set()
        self.may_block = self.random.random() < 0.6

    def subset(self, names: list[str], most: int) -> list[str]:
        return self.random.sample(names, self.random.randint(0, most))

    def formula(self, atoms: list[str], depth: int, is_temporal: bool) -> str:
        prefixes = ["not"] + ["always", "never", "eventually", "possibly", "next"] * is_temporal
        infixes = ["and", "or"] + ["until", "implies"] * is_temporal
        if depth == 0:
            return self.random.choice(atoms * 4 + ["true", "false"] + ["stuck"] * 3 * is_temporal)
        left, right = (self.formula(atoms, d, is_temporal) for d in [depth - 1, depth // 2])
        if self.random.random() < (0.7 if is_temporal else 0.3):
            return f"{self.random.choice(prefixes)} ({left})"
        return f"({left}) {self.random.choice(infixes)} ({right})"

    def condition(self) -> str:
        kind = self.random.randrange(6)
        if kind < 2:
            return ["", f"on {{{', '.join(self.subset(self.symbols, 2))}}}"][kind]
        return f"when {self.formula(self.symbols, self.random.randrange(3), False)}"

    def machine(self, name: str) -> tuple[str, list[str]]:
        states = [arena.quote(state) for state in STATES[: self.random.randint(1, len(STATES))]]
        lines = []
        for index, state in enumerate(states):
            emitted = self.subset(self.symbols, 2)
            self.declared.update(emitted)
            initial = "initial " * (index == 0 or self.random.random() < 0.15)
            lines.append(f"{initial}state {state} emits {{{', '.join(emitted)}}}")
            conditions = [self.condition() for _ in range(self.random.choice([1, 1, 2]))]
            conditions += ["otherwise"] * (not self.may_block or self.random.random() < 0.6)
            lines += [f"{state} -> {self.random.choice(states)} {it}" for it in conditions]
        return f"machine {name} {{\n" + "\n".join(lines) + "\n}\n", states

    def text(self) -> str:
        inputs = self.subset(self.symbols, 3)
        self.declared.update(inputs)
        nodes = [arena.quote(node) for node in self.random.sample(NODES, self.random.randint(1, 4))]
        machines, lines = [], [f"inputs {{{', '.join(inputs)}}}"]
        for index, node in enumerate(nodes):
            if index == 0 or self.random.random() < 0.8:
                name = f"M{self.seed}_{index}"
                machine, states = self.machine(name)
                machines.append(machine)
            starts = f" starts {self.random.choice(states)}" * (self.random.random() < 0.2)
            lines.append(f"node {node}: {name}{starts}")
            lines += [
                f"{it} -> {node}" for it in nodes if it != node and self.random.random() < 0.6
            ]
        # Some inputs are left out, since the export treats those differently.
        atoms = self.subset(sorted(self.declared), len(self.declared))
        formulas = [self.formula(atoms, self.random.randint(1, 4), True) for _ in range(12)]
        lines += [f"assert {formula}" for formula in ["never stuck", *formulas]]
        return "".join(machines) + f"arena A{self.seed} {{\n" + "\n".join(lines) + "\n}\n"


def our_verdicts(model: str) -> list[bool]:
    command = [os.environ["ARENA_BIN"], "verify", "-", "--format", "json"]
    result = subprocess.run(command, input=model, capture_output=True, encoding="utf-8")
    assert result.returncode in (0, 1), result.stderr
    assertions = json.loads(result.stdout)["assertions"]
    return [{"holds": True, "fails": False}[it["verdict"]] for it in assertions]


def their_verdicts(smv: str, folder: Path) -> list[bool]:
    (folder / "model.smv").write_text(smv, encoding="utf-8")
    # NuSMV would otherwise answer in an order of its own.
    (folder / "commands").write_text("unset use_coi_size_sorting\ngo\ncheck_ctlspec\nquit\n")
    command = [str(ROOT / "scripts/nusmv"), "-dcx", "-source", "commands", "model.smv"]
    result = subprocess.run(command, cwd=folder, input="", capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr + smv
    verdicts = re.findall(r"^-- specification .* is (true|false)$", result.stdout, re.MULTILINE)
    return [verdict == "true" for verdict in verdicts]


def test_random_arenas(tmp_path: Path) -> None:
    seen: Counter[str] = Counter()
    for seed in range(int(os.environ.get("ARENA_SEEDS", "40"))):
        model = Generator(seed).text()
        smv = arena.run("export", "-", "--format", "smv", stdin=model).stdout
        verdicts = our_verdicts(model)
        assert their_verdicts(smv, tmp_path) == verdicts, model + smv
        seen.update("holds" if verdict else "fails" for verdict in verdicts)
        seen.update(["gets stuck"] * (not verdicts[0]))
        marks = ["IVAR", "next(input_", "$hears_", "  | ", "stuck := FALSE", " | emits_"]
        seen.update(mark for mark in marks if mark in smv)
    assert len(seen) == 9 and min(seen.values()) >= 2, seen


def test_the_examples(tmp_path: Path) -> None:
    compared = 0
    for name, chosen in [
        ("crossing", "Crossing"),
        ("mutex", "Mutex"),
        ("operon", "Lac"),
        ("repressilator", None),
        ("token-ring", None),
    ]:
        model = (ROOT / f"examples/{name}.arena").read_text(encoding="utf-8")
        flags = ["--arena", chosen] if chosen else []
        smv = arena.run("export", "-", "--format", "smv", *flags, stdin=model).stdout
        assert their_verdicts(smv, tmp_path) == our_verdicts(model), name
        compared += smv.count("CTLSPEC")
    assert compared == 17


def test_large_machines(tmp_path: Path) -> None:
    """NuSMV overflows its stack on a long `case`, and on a long chain of `|`."""
    for size, may_block in [(6000, False), (1025, True)]:
        lines = []
        for index in range(size):
            emitted = ["even"] * (index % 2 == 0) + ["last"] * (index == size - 1)
            lines.append(
                "initial " * (index < 2) + f"state s{index} emits {{{', '.join(emitted)}}}"
            )
            lines.append(f"s{index} -> s{index * 2 % size} when t")
            lines += [f"s{index} -> s{(index * 2 + 1) % size} otherwise"] * (
                not may_block or index != 7
            )
        formulas = ["never stuck", "always possibly last", "eventually last", "even", "next even"]
        assertions = "\n".join(f"assert {formula}" for formula in formulas)
        inputs = "{}" if may_block else "{t}"
        body = "\n".join(lines)
        model = f"machine M {{\n{body}\n}}\narena A {{ inputs {inputs} node M\n{assertions} }}"
        smv = arena.run("export", "-", "--format", "smv", stdin=model).stdout
        verdicts = our_verdicts(model)
        assert their_verdicts(smv, tmp_path) == verdicts
        assert verdicts[:2] == [not may_block] * 2 and not verdicts[2]
