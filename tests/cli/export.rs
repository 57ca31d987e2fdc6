//! `arena export`, and guards in diagrams. `tests/peers/` gives the exports to NuSMV.

use expect_test::expect;

use crate::folder::Folder;

const DOOR: &str = r#"
machine Door {
  initial state shut
  state "half open" emits {draught}
  shut -> "half open" when push and not (lock or "not")
  shut -> shut otherwise
  "half open" -> shut
}
machine Latch {
  initial state down emits {lock}
  state up
  down -> up on {key}
  down -> down otherwise
  up -> down
}
arena Hall {
  inputs {push, key, "not"}
  node Door, Latch
  Latch -> Door
  assert always (key implies next possibly draught)
}
"#;

#[test]
fn a_node_without_a_choice_is_an_assignment() {
    Folder::new().pipe(DOOR, "export - --format smv").shows(expect![[r#"
        -- The arena Hall. All nodes step together.
        -- half_open stands for "half open"
        MODULE main

        IVAR input_not : boolean;
        IVAR input_push : boolean;
        VAR node_Door : {at_shut, at_half_open};
        VAR input_key : boolean;
        VAR node_Latch : {at_down, at_up};

        DEFINE
          emits_lock := node_Latch = at_down;
          emits_draught := node_Door = at_half_open;
          stuck := FALSE;

        ASSIGN init(node_Door) := at_shut;
        ASSIGN next(node_Door) := case
          (node_Door = at_shut) & input_push & !(emits_lock | input_not) : at_half_open;
          (node_Door = at_half_open) : at_shut;
          TRUE : node_Door;
        esac;

        ASSIGN init(node_Latch) := at_down;
        ASSIGN next(node_Latch) := case
          (node_Latch = at_down) & next(input_key) : at_up;
          (node_Latch = at_up) : at_down;
          TRUE : node_Latch;
        esac;

        ASSIGN init(input_key) := FALSE;

        -- always (key implies next possibly draught)
        CTLSPEC AG (input_key -> (AX (EF emits_draught)))
        exit 0
    "#]]);
}

#[test]
fn a_node_that_can_block_makes_stuck_a_formula() {
    let model = "machine M { initial state a  initial state b emits {x}  a -> a  a -> b when go  b -> a when x }
                 arena A { inputs {go}  node M  assert never stuck }";
    Folder::new().pipe(model, "export - --format smv").shows(expect![[r#"
        -- The arena A. All nodes step together.
        MODULE main

        IVAR input_go : boolean;
        VAR node_M : {at_a, at_b};

        DEFINE
          stuck := (node_M = at_b);

        ASSIGN init(node_M) := {at_a, at_b};
        TRANS
            stuck & next(node_M) = node_M
          | !stuck & (node_M = at_a) & next(node_M) = at_a
          | !stuck & (node_M = at_a) & input_go & next(node_M) = at_b

        -- A step needs a transition of each node.
        TRANS stuck | !(node_M = at_b)

        -- never stuck
        CTLSPEC AG !stuck
        ! warning[unheard-symbol]: `M` reads `x`, which is no input, and which no other node emits
        !  --> <stdin>:2:46
        !   |
        ! 2 |                  arena A { inputs {go}  node M  assert never stuck }
        !   |                                              ^
        !
        exit 0
    "#]]);
}

#[test]
fn a_boolean_network_says_what_it_leaves_out() {
    let model = DOOR.replace("Door, Latch", "Door  node any: Latch").replace("Latch ->", "any ->");
    Folder::new().pipe(model, "export - --format bnet").shows(expect![[r#"
        targets, factors
        Door, !Door & push & !(_any | not)
        _any, !_any | !key
        key, key
        not, not
        push, push
        ! warning: <stdin>: the initial state of `Door` is left out: the format has none (1 more like it)
        ! warning: <stdin>: the input `key` becomes a gene that keeps its value, and cannot change from step to step (2 more like it)
        ! note: <stdin>: `any` becomes `_any`, which other tools can read
        exit 0
    "#]]);
}

#[test]
fn what_a_format_cannot_hold_is_refused_by_name() {
    let folder = Folder::new();
    folder.run("export coins.arena --arena After --format smv").refuses(2, "it is open");
    folder.run("export crossing.arena --format bnet").refuses(2, "node Cars has 3 states");
    for (instead, cause) in [
        ("", "node Door can be left without a transition in state shut"),
        ("shut -> shut", "node Door has a choice in state shut"),
    ] {
        let model = DOOR.replace("shut -> shut otherwise", instead);
        folder.pipe(model, "export - --format bnet").refuses(2, cause);
    }
}

#[test]
fn a_diagram_shows_guards_as_written_and_imports_with_them() {
    let folder = Folder::new();
    folder.write("door.arena", DOOR);
    let dot = folder.run("graph door.arena --machine Door").ok();
    assert!(dot.contains(r#"label="when push and not (lock or \"not\")""#), "{dot}");
    assert!(dot.contains(r#"label="otherwise""#), "{dot}");
    let mermaid = folder.run("graph door.arena --machine Door --format mermaid").ok();
    assert!(mermaid.contains(r#"n0 -->|"otherwise"| n0"#), "{mermaid}");
    let model = folder.pipe(dot, "import -").ok();
    assert!(model.contains("shut -> shut when not (push and not (lock or \"not\"))"), "{model}");
    folder.pipe(model, "equiv - stdin Door --with door.arena").ok();
}
