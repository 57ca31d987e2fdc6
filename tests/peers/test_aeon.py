"""AEON and Arena read each other's Boolean networks with the same steps."""

from random import Random

from biodivine_aeon import AsynchronousGraph, BooleanNetwork

import arena
from genes import SEEDS, Levels, Network, exported, rule

GENES = ["a", "b", "node", "x_1"]


def assert_same_steps(ours: Network, theirs: BooleanNetwork, names: dict[str, str]) -> None:
    # This also checks that each regulator has the effect that it is said to have.
    graph = AsynchronousGraph(theirs)
    context = graph.symbolic_context()
    functions = {name: graph.mk_update_function(names[name]) for name in ours.genes}
    for levels in ours.states():
        state = context.bdd_variable_set().mk_conjunctive_clause(
            {names[name]: bool(level) for name, level in levels.items()}
        )
        following: Levels = {name: int(state.implies(it)) for name, it in functions.items()}
        assert ours.step(levels) == following, ours.model + theirs.to_aeon()


def test_what_aeon_reads_and_writes() -> None:
    for seed in SEEDS:
        random = Random(seed)
        operators = ["&", "|", "^", "=>", "<=>"]
        lines = [f"{source} -?? {target}" for source in GENES for target in GENES]
        lines += [f"${gene}: {rule(random, [*GENES, 'true'], operators, 2)}" for gene in GENES]
        random.shuffle(lines)
        text = "\n".join(lines)
        theirs = BooleanNetwork.from_aeon(text).infer_valid_graph()
        for written in [text, theirs.to_aeon(), theirs.to_sbml()]:
            assert_same_steps(Network(written), theirs, {gene: gene for gene in GENES})


def test_exports() -> None:
    for seed in SEEDS:
        ours, text, names = exported(Random(seed))
        assert_same_steps(ours, BooleanNetwork.from_bnet(text), names)


def test_a_gene_that_its_own_state_does_not_affect() -> None:
    model = """
        machine In(x) { initial state off  initial state on emits {x}  off -> off  on -> on }
        machine T {
          initial state off  initial state on emits {t}
          off -> on when a and b  off -> off otherwise
          on -> off when not a or not b  on -> on otherwise
        }
        arena Net { inputs {}  node A: In(a)  node B: In(b)  node T  A, B -> T }
    """
    theirs = BooleanNetwork.from_bnet(
        arena.run("export", "-", "--format", "bnet", stdin=model).stdout
    )
    assert_same_steps(Network("A, A\nB, B\nT, A & B"), theirs, {name: name for name in "ABT"})
