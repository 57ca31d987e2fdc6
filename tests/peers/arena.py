"""Runs the binary, and reads the machines that it prints."""

import os
import re
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

NAME = r'"(?:[^"\\]|\\.)*"|[^\s{},"]+'
SYMBOL = rf"(?:\s+(?:emits|on)\s+\{{\s*({NAME}),?\s*\}})?"
STATEMENT = re.compile(
    rf"\s*(?:machine ({NAME}) \{{|\}}|({NAME}) -> ({NAME}){SYMBOL}"
    rf"|(initial )?state ({NAME}){SYMBOL})\n"
)


@dataclass
class Machine:
    """One whose sets have at most one symbol. The empty string stands for the empty set."""

    initial: set[str] = field(default_factory=set)
    outputs: dict[str, str] = field(default_factory=dict)
    transitions: set[tuple[str, str, str]] = field(default_factory=set)
    notes: str = field(default="", compare=False)


def run(*arguments: str | Path, stdin: str = "", code: int = 0) -> subprocess.CompletedProcess[str]:
    command = [os.environ["ARENA_BIN"], *map(str, arguments)]
    result = subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8")
    assert result.returncode == code, result.stderr
    return result


def quote(name: str) -> str:
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'


def unquote(name: str | None) -> str:
    if name and name.startswith('"'):
        return re.sub(r"\\(.)", r"\1", name[1:-1])
    return name or ""


def imported(folder: Path, texts: Iterable[str], *flags: str) -> list[Machine]:
    """What `arena import` makes of each DOT text."""
    paths = []
    for index, text in enumerate(texts):
        paths.append(folder / f"m{index}.dot")
        paths[-1].write_text(text, encoding="utf-8")
    result = run("import", *flags, *paths)
    machines = parse(result.stdout)
    for path, machine in zip(paths, machines, strict=True):
        machine.notes = "\n".join(line for line in result.stderr.split("\n") if str(path) in line)
    return machines


def parse(model: str) -> list[Machine]:
    machines: list[Machine] = []
    offset = 0
    while offset < len(model):
        statement = STATEMENT.match(model, offset)
        assert statement, model[offset:]
        offset = statement.end()
        name, source, target, symbol, initial, state, output = map(unquote, statement.groups())
        if name:
            machines.append(Machine())
        elif source:
            machines[-1].transitions.add((source, symbol, target))
        elif state:
            machines[-1].outputs[state] = output
            machines[-1].initial.update([state] if initial else [])
    return machines
