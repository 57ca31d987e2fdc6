"""Mermaid's own parser finds in our diagrams every node and edge, with its text."""

import json
import os
import subprocess
from pathlib import Path
from random import Random
from typing import Any

import arena

WORDS = [
    *["direction LR", "direction  TB", "direction\u00a0RL", "direction\u2003BT", "direction TD"],
    *["end", "graph", "subgraph", "style", "classDef", "class", "click", "call", "href", "default"],
    *["accTitle: x", "accDescr {", "%%", "%%{init: {}}%%", "---", "-->", "==>", "-.-", "~~~"],
    *["<b>", "<br>", "<script>", "&amp;", "#35;", "#quot;", "style a:#b;", "fa:fa-car", "$$x$$"],
    *["**a**", "_a_", "`a`", "[a](b)", "@{", "a@", ":::", "ﬂ°°60¶ß", "ﬂ", "ß", "é", "😀", "基因"],
    *"\"'\\|()[]{};,&#xo",
]


def parsed(diagrams: list[str]) -> Any:
    command = ["node", str(Path(os.environ["NODE_PROJECT"]) / "parse_mermaid.js")]
    result = subprocess.run(command, input=json.dumps(diagrams), capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def draw(model: str) -> subprocess.CompletedProcess[str]:
    return arena.run("graph", "-", "--format", "mermaid", stdin=model)


def ring(names: list[str]) -> str:
    """A machine whose states each emit their own name, and are left on it."""
    quoted = [arena.quote(name) for name in names]
    states = [f"state {name} emits {{{name}}}\n" for name in quoted]
    steps = [
        f"{quoted[at - 1]} -> {name} on {{{quoted[at - 1]}}}\n" for at, name in enumerate(quoted)
    ]
    return f"machine M {{ initial {''.join(states + steps)} }}"


def test_names_stay_text() -> None:
    random = Random(0)
    mixtures = [random.choice(["", " "]).join(random.sample(WORDS, 3)) for _ in range(120)]
    groups = [WORDS, *(sorted(set(mixtures[start::4])) for start in range(4))]
    nodes = [arena.quote(word) for word in WORDS]
    links = f"node {', '.join(nodes)}: M {nodes[0]} -> {', '.join(nodes[1:])}"
    network = f"machine M {{ initial state s s -> s }} arena A {{ {links} }}"
    models = [*map(ring, groups), network]
    *machines, drawn_network = parsed([draw(model).stdout for model in models])["diagrams"]

    for names, diagram in zip(groups, machines, strict=True):
        ids = [f"n{index}" for index in range(len(names))]
        assert [diagram["nodes"][id] for id in ids] == [[name, f"emits {name}"] for name in names]
        steps = [[ids[at - 1], names[at - 1], id] for at, id in enumerate(ids)]
        assert sorted(diagram["edges"]) == sorted([["start0", "", "n0"], *steps])
    assert [lines[0] for lines in drawn_network["nodes"].values()] == WORDS
    assert len(drawn_network["edges"]) == len(WORDS) - 1


def test_a_warning_comes_exactly_where_mermaid_gives_up() -> None:
    states = "".join(f"state s{index}\n" for index in range(23))
    steps = [f"s{index // 23} -> s{index % 23}\n" for index in range(500)]
    many = [draw(f"machine M {{ initial {states} {''.join(steps[:n])} }}") for n in [499, 500]]
    long = [draw(ring([f"s{index}" + "x" * 900 for index in range(n)])) for n in [17, 18]]
    answer = parsed([result.stdout for result in many])
    assert ["error" in diagram for diagram in answer["diagrams"]] == [False, True]
    assert [f"{answer['maxEdges']} edges" in result.stderr for result in many] == [False, True]
    assert [len(result.stdout) > answer["maxTextSize"] for result in long] == [False, True]
    assert ["maxTextSize" in result.stderr for result in long] == [False, True]
