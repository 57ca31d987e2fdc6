"""The diagrams of python-statemachine, whose labels are HTML tables."""

from pathlib import Path

from statemachine import State, StateMachine
from statemachine.contrib.diagram import DotGraphMachine

import arena


class Kettle(StateMachine):
    cold = State(initial=True)
    heating = State(enter="hum")
    broken = State(final=True)

    press = cold.to(heating, cond="has_water") | heating.to(cold)
    drop = cold.to(broken) | heating.to(broken)

    def has_water(self) -> bool:
        return True

    def hum(self) -> None:
        pass


def test_events_guards_and_final_states(tmp_path: Path) -> None:
    [machine] = arena.imported(tmp_path, [DotGraphMachine(Kettle).get_graph().to_string()])
    assert machine == arena.Machine(
        initial={"Cold"},
        outputs={"Cold": "", "Heating": "", "Broken": "accept"},
        transitions={
            ("Cold", "Press [has_water]", "Heating"),
            ("Heating", "Press", "Cold"),
            ("Cold", "Drop", "Broken"),
            ("Heating", "Drop", "Broken"),
        },
    )
    assert "guard" in machine.notes
    assert "entry / hum` of `heating` is left out" in machine.notes
