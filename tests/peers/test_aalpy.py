"""Each kind of automaton that AALpy saves is imported, with no flag, as what it was."""

import random
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pytest
from aalpy import automata, utils
from aalpy.utils import BenchmarkVpaModels
from aalpy.utils.FileHandler import automaton_types

import arena

# AALpy has no type annotations that mypy can see.
Automaton = Any
State = Any
# An input, the output that follows it, and the next state.
Step = tuple[str, str, State]

SEEDS = range(40)
INPUTS = ["a", "0", "1", "SYN|ACK", "f(x,y)", "a,b", "x:1", "two words", "é", "{", "<i>", "&"]
OUTPUTS = [*INPUTS, "s0", "RX|OK", "TX|OK", "up/down", "in/out", "warn / close", "{a}"]
# Only where no slash parts the input from an output.
SLASHED = ["/", "GET /a", "km/h"]


def some(names: list[str], most: int = 3) -> list[str]:
    return random.sample(names, random.randint(1, most))


def states_of(kind: type, *details: Callable[[], object]) -> list[State]:
    count = random.randint(1, 5)
    return [kind(f"s{index}", *(detail() for detail in details)) for index in range(count)]


def with_outputs(kind: type) -> list[State]:
    outputs = some(OUTPUTS, 5)
    states = states_of(kind, lambda: random.choice(outputs))
    # An MDP has only its outputs for labels, and this one alone would look like a name.
    states[0].output = random.choice([output for output in OUTPUTS if output != "s0"])
    return states


def branches(states: list[State]) -> list[tuple[State, float]]:
    weights = random.choice([[1.0], [0.5, 0.5], [0.25, 0.75], [1e-05, 0.99999]])
    return [(random.choice(states), weight) for weight in weights]


def dfa() -> Automaton:
    states, inputs = states_of(automata.DfaState), some(INPUTS + SLASHED)
    for state in states:
        state.is_accepting = state is states[-1] or random.random() < 0.3
        state.transitions = {symbol: random.choice(states) for symbol in inputs}
    return automata.Dfa(random.choice(states), states)


def moore() -> Automaton:
    states, inputs = with_outputs(automata.MooreState), some(INPUTS + SLASHED)
    for state in states:
        state.transitions = {symbol: random.choice(states) for symbol in inputs}
    return automata.MooreMachine(random.choice(states), states)


def ndmoore() -> Automaton:
    states, inputs = with_outputs(automata.NDMooreState), some(INPUTS + SLASHED)
    for state in states:
        state.transitions = {symbol: random.choices(states, k=2) for symbol in inputs}
    return automata.NDMooreMachine(random.choice(states), states)


def mealy() -> Automaton:
    states, inputs = states_of(automata.MealyState), ["i", *some(INPUTS)]
    for state in states:
        state.transitions = {symbol: random.choice(states) for symbol in inputs}
        state.output_fun = {symbol: random.choice([*OUTPUTS, ""]) for symbol in inputs}
    return automata.MealyMachine(random.choice(states), states)


def onfsm() -> Automaton:
    states, inputs = states_of(automata.OnfsmState), ["i", *some(INPUTS)]
    for state in states:
        for symbol in inputs:
            state.transitions[symbol] = [(out, random.choice(states)) for out in some(OUTPUTS)]
    return automata.Onfsm(random.choice(states), states)


def mdp() -> Automaton:
    states, inputs = with_outputs(automata.MdpState), some(INPUTS + SLASHED)
    for state in states:
        state.transitions = {symbol: branches(states) for symbol in inputs}
    return automata.Mdp(random.choice(states), states)


def mc() -> Automaton:
    states = with_outputs(automata.McState)
    for state in states:
        state.transitions = branches(states)
    return automata.MarkovChain(random.choice(states), states)


def smm() -> Automaton:
    states, inputs = states_of(automata.StochasticMealyState), ["i", *some(INPUTS)]
    for state in states:
        for symbol in inputs:
            targets = branches(states)
            state.transitions[symbol] = [(to, random.choice(OUTPUTS), p) for to, p in targets]
    return automata.StochasticMealyMachine(random.choice(states), states)


def sevpa() -> Automaton:
    automaton = utils.generate_random_sevpa(random.randint(2, 4), 2, 1, 1, 0.5, 0.5)
    automaton.states[-1].is_accepting = True
    return automaton


def vpa() -> Automaton:
    language = random.choice([1, 2, 3, 4, 6, 8, 9, 10, 11, 12])
    return getattr(BenchmarkVpaModels, f"vpa_L{language}")()


KINDS = {
    make.__name__: make for make in [dfa, moore, ndmoore, mealy, onfsm, mdp, mc, smm, sevpa, vpa]
}
# What an Arena machine cannot hold stays in its symbols, and must be named.
WARNINGS = {kind: "probabilities" for kind in ["mdp", "mc", "smm"]} | {
    kind: "stack" for kind in ["sevpa", "vpa"]
}


def output(state: State) -> str:
    if hasattr(state, "is_accepting"):
        return "accept" if state.is_accepting else ""
    return getattr(state, "output", "")


def steps(kind: str, state: State) -> Iterator[Step]:
    if kind == "mc":
        yield from ((str(p), output(to), to) for to, p in state.transitions)
        return
    for symbol, target in state.transitions.items():
        if kind in ("dfa", "moore"):
            yield symbol, output(target), target
        elif kind == "ndmoore":
            yield from ((symbol, output(to), to) for to in target)
        elif kind == "mealy":
            yield symbol, state.output_fun[symbol], target
        elif kind == "onfsm":
            yield from ((symbol, out, to) for out, to in target)
        elif kind == "mdp":
            yield from ((f"{symbol}:{p}", output(to), to) for to, p in target)
        elif kind == "smm":
            yield from ((symbol, f"{out}:{p}", to) for to, out, p in target)
        else:
            for move in target:
                stack = f"{move.action}({move.stack_guard})" if kind == "vpa" else move.stack_guard
                label = f"{move.letter} / {stack}" if move.action else move.letter
                yield label, output(move.target_state), move.target_state


def assert_same(kind: str, automaton: Automaton, machine: arena.Machine) -> None:
    """The relation of the states with one name is a bisimulation."""
    [initial] = machine.initial
    assert machine.outputs[initial] == output(automaton.initial_state)
    states = {state.state_id: state for state in automaton.states}

    def original(name: str) -> str:
        return name.split("/")[0]

    assert original(initial) == automaton.initial_state.state_id
    for name in machine.outputs:
        found = {
            (symbol, machine.outputs[target], original(target))
            for source, symbol, target in machine.transitions
            if source == name
        }
        expected = steps(kind, states[original(name)])
        assert found == {(symbol, out, to.state_id) for symbol, out, to in expected}


def saved(kind: str) -> tuple[list[Automaton], list[str]]:
    made = []
    for seed in SEEDS:
        random.seed(seed)
        made.append(KINDS[kind]())
    return made, [utils.save_automaton_to_file(one, file_type="string") for one in made]


def test_no_kind_is_missing() -> None:
    assert set(KINDS) == set(automaton_types.values())


@pytest.mark.parametrize("kind", KINDS)
def test_a_saved_automaton_is_imported_as_it_was(kind: str, tmp_path: Path) -> None:
    made, texts = saved(kind)
    for automaton, text, machine in zip(made, texts, arena.imported(tmp_path, texts), strict=True):
        print(text, machine)  # Shown on a failure.
        assert_same(kind, automaton, machine)
        assert WARNINGS.get(kind, "read as") in machine.notes


@pytest.mark.parametrize("kind", ["dfa", "moore", "mealy"])
def test_equiv_agrees_with_aalpy(kind: str, tmp_path: Path) -> None:
    random.seed(0)
    made = [
        utils.generate_random_deterministic_automata(kind, size, 1, 2, ensure_minimality=False)
        for size in [2, 3] * 5
    ]
    paths = [tmp_path / f"m{index}.dot" for index in range(len(made))]
    for automaton, path in zip(made, paths, strict=True):
        utils.save_automaton_to_file(automaton, path)
    model = arena.run("import", *paths).stdout
    verdicts = set()
    for second in range(len(made)):
        for first in range(second):
            are_same = utils.bisimilar(made[first], made[second])
            arena.run("equiv", "-", f"m{first}", f"m{second}", stdin=model, code=int(not are_same))
            verdicts.add(are_same)
    assert verdicts == {True, False}
