//! The assertions that single runs decide: invariants, and that something always comes.

use super::induction::shortest_run;
use super::unrolling::{Start, Unrolling};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::ctl::{Literal, Node, Refutation, TRUE, Violation};
use crate::behavior::closed::system::System;
use crate::reduction::{Logic, Wire};

/// Like [`Violation::find`]. It gives up at once on a formula of another shape, and can only refute
/// that something comes.
pub(crate) fn refute(
    system: &System,
    formula: &Violation,
    meter: &mut Meter,
) -> Result<Option<Refutation>, Stop> {
    // To be stuck is to have no step under any label, which is no question for SAT.
    let sees_stuck = formula.nodes.iter().any(|node| matches!(node, Node::Stuck));
    if system.can_block() && (sees_stuck || !formula.inputs().is_empty()) {
        return Err(Stop::Exhausted);
    }
    let is_local = locality(formula);
    let awaited = |literal: Literal| match formula.nodes[literal.node] {
        Node::Always(absent) if literal.is_positive && is_local[absent.node] => Some(absent),
        _ => None,
    };
    let (trigger, absent) = match formula.forbidden() {
        Some(bad) if is_local[bad.node] => return invariant(system, formula, bad, meter),
        Some(bad) => match formula.nodes[bad.node] {
            Node::And(trigger, rest) if bad.is_positive && is_local[trigger.node] => {
                (Some(trigger), awaited(rest))
            }
            _ => (Some(TRUE), awaited(bad)),
        },
        None => (None, awaited(formula.root)),
    };
    lasso(system, formula, trigger, absent.ok_or(Stop::Exhausted)?, meter).map(Some)
}

/// For each node, whether it speaks of the present moment alone.
fn locality(formula: &Violation) -> Vec<bool> {
    let mut is_local: Vec<bool> = Vec::new();
    for node in &formula.nodes {
        is_local.push(match node {
            Node::True | Node::Stuck | Node::Signal(_) => true,
            Node::And(p, q) => is_local[p.node] && is_local[q.node],
            Node::Next(_) | Node::Until(..) | Node::Always(_) => false,
        });
    }
    is_local
}

/// A local subformula in the last frame.
fn evaluate(unrolling: &mut Unrolling, formula: &Violation, literal: Literal) -> Wire {
    let (circuit, frame) = unrolling.last();
    let mut values: Vec<Wire> = Vec::new();
    for node in &formula.nodes[..=literal.node] {
        values.push(match node {
            Node::True => Wire::TRUE,
            Node::Signal(signal) => frame.signal(circuit, signal),
            Node::And(p, q) => {
                let [p, q] = [p, q].map(|it| circuit.is(&values[it.node], it.is_positive));
                circuit.and(&p, &q)
            }
            Node::Stuck | Node::Next(_) | Node::Until(..) | Node::Always(_) => Wire::FALSE,
        });
    }
    circuit.is(&values[literal.node], literal.is_positive)
}

fn invariant(
    system: &System,
    formula: &Violation,
    bad: Literal,
    meter: &mut Meter,
) -> Result<Option<Refutation>, Stop> {
    let is_bad = |unrolling: &mut Unrolling| {
        let (is_step, is_bad) = (unrolling.is_step(), evaluate(unrolling, formula, bad));
        unrolling.circuit.and(&is_step, &is_bad)
    };
    let Some(run) = shortest_run(system, is_bad, meter)? else { return Ok(None) };
    let stem = run.moments(&run.frames, meter)?;
    Ok(Some(Refutation { fault: stem.len() - 1, stem, cycle: Vec::new() }))
}

/// A run on which `absent` holds for ever, from a moment of `trigger` or else from the start.
fn lasso(
    system: &System,
    formula: &Violation,
    trigger: Option<Literal>,
    absent: Literal,
    meter: &mut Meter,
) -> Result<Refutation, Stop> {
    let mut run = Unrolling::new(system, Start::Initial, meter)?;
    let anchor: Vec<Wire> = run.bits(0).iter().map(|_| run.circuit.variable()).collect();
    // For each frame: whether the wait has begun and not ended, and whether it is also at the anchor.
    let (mut waiting, mut anchored): (Vec<Wire>, Vec<Wire>) = (Vec::new(), Vec::new());
    let mut is_looping = Wire::FALSE;
    loop {
        let at = run.frames.len() - 1;
        let is_absent = evaluate(&mut run, formula, absent);
        let begins = match trigger {
            Some(trigger) => evaluate(&mut run, formula, trigger),
            None => run.circuit.constant(at == 0),
        };
        let (state, circuit) = (run.bits(at), &mut run.circuit);
        let is_at_anchor = !circuit.differ(&state, &anchor);
        let has_begun = circuit.or(waiting.last().unwrap_or(&Wire::FALSE), &begins);
        let has_passed = circuit.or(anchored.last().unwrap_or(&Wire::FALSE), &is_looping);
        is_looping = circuit.and(&has_passed, &is_absent);
        waiting.push(circuit.and(&has_begun, &is_absent));
        anchored.push(circuit.and(&waiting[at], &is_at_anchor));

        if run.solve(&[is_looping, is_at_anchor], meter)? {
            let [waiting, anchored] =
                [&waiting, &anchored].map(|wires| run.circuit.values(&wires[..at]));
            let entry = anchored.iter().rposition(|&value| value).unwrap_or(0);
            let fault = waiting[..entry].iter().rposition(|&value| !value).map_or(0, |at| at + 1);
            let mut stem = run.moments(&run.frames, meter)?;
            let cycle = stem.split_off(entry + 1);
            return Ok(Refutation { stem, cycle, fault });
        }
        run.extend(None, meter)?;
        let is_step = run.is_step();
        run.circuit.require(is_step);
    }
}
