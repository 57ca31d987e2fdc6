"""Arena finds in a DOT file the nodes, arrows and texts that Graphviz draws."""

import json
import subprocess
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

import arena

Json = dict[str, Any]

# Each line spells one id in several ways.
IDS = [
    *["a", '"a"', "<a>"],
    *["b2", '"b" + "2"', '"b\\\n2"'],
    *["-1.5", '"-1.5"'],
    *["é", '"é"'],
    *['"node"', '"x -> y; }"', '"q\\"r"', "7"],
]
LABELS = [
    *["go", '"go"', '""', "3.5", '"a b"', '"a\\"b"', '"a\\\\n"', '"// no /* comment"', '"x" + "y"'],
    *['"\\T to \\H"', '"\\E in \\G"', '"end\\l"', '"&lt;&amp;amp;&#65;&#x3b2;&omega; & ;"'],
    *["<plain>", "<q<SUB>0</SUB>>", '<<b>x</b>&gt;<font color="red">y</font>>', "<a<!-- b -->c>"],
    "<<table><tr><td>cell</td></tr></table>>",
]
NODE_ATTRIBUTES = ["shape=doublecircle", 'shape="box"', "shape=circle", "color=red", 'tooltip="]"']
EDGE_ATTRIBUTES = [
    *["dir=back", "dir=both", "dir=forward", "style=invis", '"style"="bold,invis"', "style=dashed"],
    "weight=2",
]
BLANKS = [" ", " ", " ", "\n", "\t", "\r\n", "/* } */", " // a -> z\n", "\n# a -> z\n"]


class Generator:
    """Writes the tokens of a graph that may use all of the language."""

    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        self.is_strict = self.random.random() < 0.25

    def text(self) -> str:
        header = ["strict"] * self.is_strict + [self.random.choice(["digraph", "DiGraph"]), "G"]
        tokens = [*header, "{", "first", ";", *self.statements(depth=0), "}"]
        return "".join(token + self.random.choice(BLANKS) for token in tokens) + "\n"

    def statements(self, depth: int) -> Iterator[str]:
        for _ in range(self.random.randrange(8 if depth == 0 else 3)):
            kind = self.random.randrange(8)
            if kind == 0:
                yield from [self.random.choice(["node", "NODE"]), *self.attributes(NODE_ATTRIBUTES)]
            elif kind == 1:
                yield from ["edge", *self.attributes(self.edge_attributes())]
            elif kind == 2:
                yield from self.random.choice([["rankdir", "=", "LR"], ["graph", "[", "]"]])
            elif kind == 3:
                yield from [*self.operand(depth), *self.attributes(NODE_ATTRIBUTES)]
            else:
                yield from self.operand(depth)
                for _ in range(self.random.randint(1, 2)):
                    yield from ["->", *self.operand(depth)]
                keys = [] if self.is_strict else ["key=k"] * 3
                if self.random.random() < 0.8:
                    yield from self.attributes(self.edge_attributes() + keys)
            yield from self.random.choice([[], [";"]])

    def operand(self, depth: int) -> Iterator[str]:
        if depth < 2 and self.random.random() < 0.25:
            yield from self.random.choice([[], ["subgraph"], ["subgraph", "s"], ["subgraph", "t"]])
            yield from ["{", *self.statements(depth + 1), "}"]
            return
        for index in range(self.random.choice([1, 1, 1, 2])):
            yield from [","] * index
            yield self.random.choice(IDS)

    def edge_attributes(self) -> list[str]:
        names = ["label"] * 6 + ["xlabel"]
        return EDGE_ATTRIBUTES + [f"{name}={self.random.choice(LABELS)}" for name in names]

    def attributes(self, choices: list[str]) -> Iterator[str]:
        for _ in range(self.random.choice([1, 1, 2])):
            yield "["
            for attribute in self.random.sample(choices, self.random.randrange(3)):
                name, value = attribute.split("=", 1)
                yield from [name, "=", value, *self.random.choice([[], [","], [";"]])]
            yield "]"


def drawn(texts: list[str]) -> Iterator[Json]:
    # A quick layout that keeps every edge and label, whatever the graph.
    command = ["dot", "-Kosage", "-Tjson"]
    result = subprocess.run(command, input="".join(texts).encode(), capture_output=True)
    assert result.returncode == 0, result.stderr
    rest = result.stdout.decode()
    while rest := rest.lstrip():
        graph, end = json.JSONDecoder(strict=False).raw_decode(rest)
        rest = rest[end:]
        yield graph


def shown_text(item: Json) -> list[str]:
    return [step["text"] for step in item.get("_ldraw_", []) if step["op"] == "T"]


def nodes_of(graph: Json) -> dict[int, Json]:
    return {node["_gvid"]: node for node in graph["objects"][graph["_subgraph_cnt"] :]}


def machine_of(graph: Json) -> arena.Machine:
    machine = arena.Machine(initial={"first"})
    nodes = nodes_of(graph)
    for node in nodes.values():
        machine.outputs[node["name"]] = "accept" if node.get("shape") == "doublecircle" else ""
    for edge in graph.get("edges", []):
        if "invis" in edge.get("style", ""):
            continue
        tail, head = nodes[edge["tail"]]["name"], nodes[edge["head"]]["name"]
        label = "".join(shown_text(edge))
        if edge.get("dir") != "back":
            machine.transitions.add((tail, label, head))
        if edge.get("dir") in ("back", "both"):
            machine.transitions.add((head, label, tail))
    return machine


def has_two_labels(graph: Json) -> bool:
    return any(edge.get("label") and edge.get("xlabel") for edge in graph.get("edges", []))


def test_generated_graphs(tmp_path: Path) -> None:
    texts = [Generator(seed).text() for seed in range(600)]
    machines = arena.imported(tmp_path, texts, "--kind", "accepting", "--initial", "first")
    compared = 0
    for text, machine, graph in zip(texts, machines, drawn(texts), strict=True):
        if not has_two_labels(graph):
            assert machine == machine_of(graph), text
            compared += len(machine.transitions)
    assert compared > 2_000


def test_graphviz_shows_names_as_they_are() -> None:
    names = ['"]; x', "\\N", "a\\", "&amp;", "<b>", "{a|b}", "\\n", "é → 😀", "node", "-> #"]
    quoted = [arena.quote(name) for name in names]
    body = "".join(f"initial state {name} {name} -> {name} on {{{name}}}\n" for name in quoted)
    [graph] = drawn([arena.run("graph", "-", stdin=f"machine M {{\n{body}}}").stdout])
    for items in [list(nodes_of(graph).values()), graph["edges"]]:
        assert [line for item in items for line in shown_text(item)] == names
