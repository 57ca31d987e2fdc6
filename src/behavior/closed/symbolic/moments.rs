//! Sets of moments as BDDs, over a state and the inputs that a formula names.

use super::reach::{Reachable, trace_back};
use super::variables::Variable;
use crate::behavior::bdd::{Bdd, Diagrams};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::ctl::{Kripke, Path, Violation};
use crate::behavior::closed::system::{Frame, InputId, Moment, Signal};
use crate::reduction::Logic;

/// A set says nothing of unreachable states: they may be in it or not.
pub(crate) struct Moments<'a, 'b> {
    space: &'a Reachable,
    bdds: Diagrams<'a, 'b>,
    now: Frame<Bdd>,
    named: Vec<InputId>,
    /// None of the named inputs is supplied.
    unlabelled: Bdd,
}

impl<'a, 'b> Moments<'a, 'b> {
    pub fn new(space: &'a Reachable, formula: &Violation, meter: &'a mut Meter<'b>) -> Self {
        let (mut bdds, named) = (space.variables.diagrams(meter), formula.inputs());
        let now = space.variables.frame(&mut bdds, 0);
        let unlabelled = space.variables.labels(&mut bdds, &[], &named);
        Moments { space, bdds, now, named, unlabelled }
    }

    fn states_of(&mut self, moments: &Bdd) -> Bdd {
        let variables = &self.space.variables;
        if self.named.is_empty() {
            moments.clone()
        } else {
            self.bdds.exists(moments, &|v| variables.is_input(v))
        }
    }

    fn successors(&mut self, moments: &Bdd) -> Bdd {
        let Reachable { variables, relation, stuck, .. } = self.space;
        let states = self.states_of(moments);
        let next =
            relation.product(&mut self.bdds, variables, &states, |variable| match variable {
                Variable::Input(input) => self.named.binary_search(&input).is_err(),
                other => matches!(other, Variable::Now(_)),
            });
        let moved = variables.to_now(&mut self.bdds, next);
        if stuck.is_false() {
            return moved;
        }
        let repeated = self.bdds.all(vec![states, stuck.clone(), self.unlabelled.clone()]);
        self.bdds.or(&moved, &repeated)
    }

    fn singleton(&mut self, moment: &Moment) -> Bdd {
        let state = self.space.variables.singleton(&mut self.bdds, &moment.state, 0);
        let labels = self.space.variables.labels(&mut self.bdds, &moment.label, &self.named);
        self.bdds.and(&state, &labels)
    }

    fn pick(&mut self, moments: &Bdd) -> Result<Moment, Stop> {
        let values = self.bdds.pick(moments)?.expect("the fixed point promised a moment");
        let variables = &self.space.variables;
        Ok(Moment { state: variables.state(&values, 0), label: variables.label(&values) })
    }

    /// The layers of a search, from `from` up to the first that meets `to`. The last is cut down to
    /// `to`. If there is no such layer, all layers are the error.
    fn search(
        &mut self,
        from: &Bdd,
        through: &Bdd,
        to: &Bdd,
    ) -> Result<Result<Vec<Bdd>, Vec<Bdd>>, Stop> {
        let (mut layers, mut seen, mut new) = (Vec::new(), from.clone(), from.clone());
        while !self.bdds.is_false(&new)? {
            let arrived = self.bdds.and(&new, to);
            if !self.bdds.is_false(&arrived)? {
                layers.push(arrived);
                return Ok(Ok(layers));
            }
            let layer = self.bdds.and(&new, through);
            let next = self.successors(&layer);
            (new, seen) = (self.bdds.and_not(&next, &seen), self.bdds.or(&next, &seen));
            layers.push(layer);
        }
        Ok(Err(layers))
    }

    /// A path with one moment in each layer. Each moment of a layer follows one of the layer before.
    fn trace(&mut self, layers: &[Bdd]) -> Result<Path<Bdd>, Stop> {
        let Reachable { variables, relation, .. } = self.space;
        let mut moments = vec![self.pick(&layers[layers.len() - 1])?];
        let end = self.singleton(&moments[0]);
        for layer in layers.iter().rev().skip(1) {
            let later = moments.len() - 1;
            let (before, after) = (self.states_of(layer), self.singleton(&moments[later]));
            let after = variables.to_next(&mut self.bdds, after);
            // Without a step, the later moment is the repeat of a stuck state.
            let mut state = moments[later].state.clone();
            if let Some(step) = relation.pick_step(&mut self.bdds, &before, &after)? {
                (state, moments[later].label) = (variables.state(&step, 0), variables.label(&step));
            }
            let there = variables.singleton(&mut self.bdds, &state, 0);
            let there = self.bdds.and(layer, &there);
            moments.push(self.pick(&there)?);
        }
        moments.reverse();
        Ok(Path { moments, end })
    }
}

impl Logic for Moments<'_, '_> {
    type Bit = Bdd;

    fn constant(&mut self, value: bool) -> Bdd {
        self.bdds.constant(value)
    }

    fn not(&mut self, set: &Bdd) -> Bdd {
        self.bdds.not(set)
    }

    fn and(&mut self, left: &Bdd, right: &Bdd) -> Bdd {
        self.bdds.and(left, right)
    }
}

impl Kripke for Moments<'_, '_> {
    fn initial(&mut self) -> Bdd {
        self.bdds.and(&self.space.layers[0], &self.unlabelled)
    }

    fn stuck(&mut self) -> Bdd {
        self.space.stuck.clone()
    }

    fn signal(&mut self, signal: &Signal) -> Bdd {
        self.now.signal(&mut self.bdds, signal)
    }

    fn is_empty(&mut self, set: &Bdd) -> Result<bool, Stop> {
        self.bdds.is_false(set)
    }

    fn exists_next(&mut self, to: &Bdd) -> Bdd {
        let Reachable { variables, relation, states, stuck, .. } = self.space;
        let mut moving = relation.preimage(&mut self.bdds, variables, to);
        if !relation.is_confined {
            moving = self.bdds.and(&moving, states);
        }
        if stuck.is_false() {
            return moving;
        }
        let repeats = self.bdds.and(stuck, &self.unlabelled);
        let staying = self.bdds.and_exists(to, &repeats, &|v| variables.is_input(v));
        self.bdds.or(&moving, &staying)
    }

    fn exists_until(&mut self, through: &Bdd, to: &Bdd) -> Result<Bdd, Stop> {
        let mut all = self.bdds.and(to, &self.space.states);
        let mut new = all.clone();
        while !self.bdds.is_false(&new)? {
            let before = self.exists_next(if new.size() < all.size() { &new } else { &all });
            let before = self.bdds.and(&before, through);
            (new, all) = (self.bdds.and_not(&before, &all), self.bdds.or(&before, &all));
        }
        Ok(all)
    }

    fn exists_always(&mut self, within: &Bdd) -> Result<Bdd, Stop> {
        let mut kept = self.bdds.and(within, &self.space.states);
        loop {
            let going_on = self.exists_next(&kept);
            let fewer = self.bdds.and(&kept, &going_on);
            if self.bdds.are_equal(&fewer, &kept)? {
                return Ok(kept);
            }
            kept = fewer;
        }
    }

    fn reach(&mut self, to: &Bdd) -> Result<Option<Path<Bdd>>, Stop> {
        let Reachable { variables, relation, layers, states, .. } = self.space;
        let initial = self.initial();
        if self.bdds.meet(&initial, to)? {
            return self.path(&initial, to, to).map(Some);
        }
        if !self.bdds.meet(states, to)? {
            return Ok(None);
        }
        // The layers know no labels, so a moment that depends on one is a step away from them.
        let goal = if self.named.is_empty() { to.clone() } else { self.exists_next(to) };
        for (depth, layer) in layers.iter().enumerate() {
            let found = self.bdds.and(layer, &goal);
            if self.bdds.is_false(&found)? {
                continue;
            }
            let last = self.pick(&found)?;
            let mut end = self.singleton(&last);
            let mut moments =
                trace_back(&mut self.bdds, variables, relation, &layers[..depth], last.state)?;
            if !self.named.is_empty() {
                let step = self.step(&end, to)?;
                moments.extend(step.moments.into_iter().skip(1));
                end = step.end;
            }
            return Ok(Some(Path { moments, end }));
        }
        Ok(None)
    }

    fn path(&mut self, from: &Bdd, through: &Bdd, to: &Bdd) -> Result<Path<Bdd>, Stop> {
        let layers = self.search(from, through, to)?.expect("the fixed point promised a path");
        self.trace(&layers)
    }

    fn step(&mut self, from: &Bdd, to: &Bdd) -> Result<Path<Bdd>, Stop> {
        let next = self.successors(from);
        let arrived = self.bdds.and(&next, to);
        self.trace(&[from.clone(), arrived])
    }

    fn lasso(&mut self, from: &Bdd, within: &Bdd) -> Result<[Vec<Moment>; 2], Stop> {
        let mut candidate = self.pick(from)?;
        let mut cycle = loop {
            let start = self.singleton(&candidate);
            let next = self.successors(&start);
            match self.search(&next, within, &start)? {
                Ok(layers) => {
                    break self.trace(&[vec![start], layers].concat())?.moments.split_off(1);
                }
                // What is farthest from a moment that is on no cycle lies in a later component.
                Err(layers) => {
                    let farthest = layers.iter().rfind(|layer| !layer.is_false());
                    candidate = self
                        .pick(farthest.expect("every moment of the set has a successor in it"))?;
                }
            }
        };
        let each = cycle.iter().map(|moment| self.singleton(moment)).collect();
        let on_cycle = self.bdds.any(each);
        let stem = self.path(from, within, &on_cycle)?.moments;
        let entry = cycle.iter().position(|moment| moment.state == stem[stem.len() - 1].state);
        cycle.rotate_left(entry.map_or(0, |at| at + 1));
        Ok([stem, cycle])
    }
}
