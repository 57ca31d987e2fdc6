"""`arena import` reads the SBML that libSBML writes as libSBML evaluates it."""

import math
from collections import Counter
from random import Random
from typing import Any

import libsbml

from genes import SEEDS, Levels, Network

HIGHEST = {"a": 1, "b": 2, "c": 3}
# What ids other than species stand for: an input, an output and a parameter.
NUMBERS = {"theta": 2.0, "out": 1.0, "k": 1.5}
FUNCTIONS = (
    "abs floor ceiling factorial sqrt exp ln log10 sin cos tan sec csc cot sinh cosh tanh sech"
    " csch coth arcsin arccos arctan arcsec arccsc arccot arcsinh arccosh arctanh"
    " arcsech arccsch arccoth"
)


def number(random: Random, depth: int) -> str:
    if depth == 0:
        return random.choice([*HIGHEST, *HIGHEST, *HIGHEST, *NUMBERS, "0", "1", "2", "25e-1", "pi"])
    x, y, z = (number(random, random.randrange(depth)) for _ in range(3))
    # libSBML's evaluator gives no value where two pieces hold.
    first = condition(random, depth - 1)
    second = f"and(not({first}), {condition(random, 0)})"
    return random.choice(
        [
            f"plus({x}, {y}, {z})",
            f"({x} - {y})",
            f"(-{x})",
            f"times({x}, {y})",
            f"({x} / (1 + abs({y})))",
            f"({x})^2",
            f"max({x}, {y}, {z})",
            f"min({x}, {y})",
            f"rem(abs({x}), 2)",
            f"quotient(abs({x}), 2)",
            f"gap({x}, {y})",
            f"piecewise({x}, {first}, {y}, {second}, {z})",
        ]
    )


def condition(random: Random, depth: int) -> str:
    if depth == 0 or random.random() < 0.5:
        name = random.choice(["eq", "neq", "lt", "leq", "gt", "geq"])
        count = 2 if name == "neq" else random.choice([2, 2, 3])
        return f"{name}({', '.join(number(random, depth) for _ in range(count))})"
    name, count = random.choice(
        [("and", 2), ("or", 3), ("xor", 3), ("not", 1), ("implies", 2), ("eq", 2), ("neq", 2)]
    )
    return f"{name}({', '.join(condition(random, depth - 1) for _ in range(count))})"


def parse(formula: str) -> Any:
    tree = libsbml.parseL3Formula(formula)
    assert tree, libsbml.getLastParseL3Error()
    return tree


def written(highest: Levels, transitions: dict[str, list[tuple[int, str]]]) -> str:
    """Each transition has levels with their conditions, and the default level 0."""
    document = libsbml.SBMLDocument(libsbml.SBMLNamespaces(3, 2, "qual", 1))
    document.setPackageRequired("qual", True)
    model = document.createModel()
    compartment, parameter = model.createCompartment(), model.createParameter()
    for element, name in [(compartment, "cell"), (parameter, "k")]:
        element.setId(name)
        element.setConstant(True)
    parameter.setValue(NUMBERS["k"])
    function = model.createFunctionDefinition()
    function.setId("gap")
    function.setMath(parse("lambda(x, y, abs(x - y))"))
    qual = model.getPlugin("qual")
    for name, level in highest.items():
        species = qual.createQualitativeSpecies()
        species.setId(name)
        species.setCompartment("cell")
        species.setConstant(name not in transitions)
        species.setMaxLevel(level)
    for index, (name, terms) in enumerate(transitions.items()):
        transition = qual.createTransition()
        for regulator in HIGHEST:
            source = transition.createInput()
            source.setQualitativeSpecies(regulator)
            source.setTransitionEffect(libsbml.INPUT_TRANSITION_EFFECT_NONE)
        output = transition.createOutput()
        output.setQualitativeSpecies(name)
        output.setTransitionEffect(libsbml.OUTPUT_TRANSITION_EFFECT_ASSIGNMENT_LEVEL)
        source.setId(f"theta{index}")
        source.setThresholdLevel(int(NUMBERS["theta"]))
        output.setId(f"out{index}")
        output.setOutputLevel(int(NUMBERS["out"]))
        transition.createDefaultTerm().setResultLevel(0)
        for level, formula in terms:
            term = transition.createFunctionTerm()
            term.setResultLevel(level)
            term.setMath(parse(formula.replace("theta", source.id).replace("out", output.id)))
    text: str = libsbml.writeSBMLToString(document)
    assert libsbml.readSBMLFromString(text).getNumErrors() == 0, text
    return text


def in_pairs(tree: Any) -> None:
    """libSBML's evaluator looks at only two operands of a logical operator."""
    if tree.isLogical():
        tree.reduceToBinary()
    for index in range(tree.getNumChildren()):
        in_pairs(tree.getChild(index))


def value(formula: str, levels: Levels, model: Any) -> float:
    tree = parse(f"0 + {formula}")
    in_pairs(tree)
    libsbml.SBMLTransforms.replaceFD(tree, model.getListOfFunctionDefinitions())
    for name, known in (NUMBERS | levels).items():
        tree.replaceArgument(name, parse(str(known)))
    return float(libsbml.SBMLTransforms.evaluateASTNode(tree))


def test_random_models() -> None:
    moves: Counter[int] = Counter()
    for seed in SEEDS[::2]:
        random = Random(seed)
        transitions = {
            name: [(level, condition(random, 2)) for level in range(1, highest + 1)]
            for name, highest in HIGHEST.items()
        }
        text = written(HIGHEST, transitions)
        network, document = Network(text), libsbml.readSBMLFromString(text)
        for levels in network.states():
            following = network.step(levels)
            for name, terms in transitions.items():
                holding = [level for level, it in terms if value(it, levels, document.getModel())]
                move = max(-1, min(1, max(holding, default=0) - levels[name]))
                assert following[name] == levels[name] + move, (seed, name, levels, terms)
                moves[move] += 1
    assert min(moves[move] for move in (-1, 0, 1)) > 3 * len(SEEDS), moves


def test_each_function_has_the_value_that_libsbml_gives_it() -> None:
    document = libsbml.readSBMLFromString(written(HIGHEST, {}))
    formulas = [f"{name}(c / 2)" for name in FUNCTIONS.split() if name != "factorial"]
    formulas += ["factorial(c)", "root(3, c)", "log(10, c)", "c * exponentiale", "c / avogadro"]
    states = [{"a": 0, "b": 0, "c": level} for level in (1, 3)]
    transitions = {}
    for index, formula in enumerate(formulas):
        values = [value(formula, levels, document.getModel()) for levels in states]
        near = [
            f"(c == {levels['c']} && abs({formula} - {it!r}) <= {abs(it) / 1e9!r})"
            for levels, it in zip(states, values, strict=True)
            if math.isfinite(it)
        ]
        assert near, formula
        transitions[f"f{index}"] = [(1, it) for it in near]
    network = Network(written(HIGHEST | dict.fromkeys(transitions, 1), transitions))
    steps = [network.step(levels | dict.fromkeys(transitions, 0)) for levels in states]
    for formula, (name, terms) in zip(formulas, transitions.items(), strict=True):
        assert sum(step[name] for step in steps) == len(terms), formula
