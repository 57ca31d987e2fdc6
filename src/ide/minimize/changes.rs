//! Gathers the edits of one pass over a file, with their report, and applies them.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::sync::Arc;

use super::host::{Host, Refusal, Request};
use super::report::{change, in_step_report, merged_report, unused_report};
use crate::analysis::{
    ArenaDecl, ArenaModel, File, InStepMerge, MachineDecl, PRESERVED_LABEL, verdict_label,
};
use crate::behavior::closed::in_step::Obstacle;
use crate::behavior::{Budget, Plan, Verdict};
use crate::ide::merge::{Minimization, in_step_edits, merge_edits};
use crate::reduction::NodeId;
use crate::report::{Detail, plan_report, verdict_lines};
use crate::syntax::{TextEdit, apply_edits};
use crate::text::Name;

/// Nodes and links.
type Size = (usize, usize);

pub(super) struct Changes<'a> {
    request: Request,
    host: &'a dyn Host,
    edits: Vec<TextEdit>,
    pub report: Vec<String>,
    /// The size that each changed arena must end up with.
    sizes: Vec<(Name, Size)>,
    /// The arenas whose edits are made together, since they may share machines.
    in_step: Vec<(Name, Arc<InStepMerge>)>,
    pub is_unfinished: bool,
}

impl<'a> Changes<'a> {
    pub fn new(request: Request, host: &'a dyn Host) -> Self {
        let (edits, report, sizes, in_step) = Default::default();
        Changes { request, host, edits, report, sizes, in_step, is_unfinished: false }
    }

    /// Returns the analysis of the new text, whose arenas must have the promised sizes.
    pub fn apply(
        &mut self,
        file: Arc<File>,
        text: &mut Cow<'_, str>,
    ) -> Result<Arc<File>, Refusal> {
        if self.edits.is_empty() {
            return Ok(file);
        }
        // Or a large model would be in memory twice.
        drop(file);
        self.edits.sort_by_key(|edit| edit.range.start());
        *text = apply_edits(text, &std::mem::take(&mut self.edits)).into();
        verify(self.host, text, &std::mem::take(&mut self.sizes))
    }

    /// The same with the merges of nodes in step, whose result is checked against the old model.
    pub fn apply_merges(
        &mut self,
        file: Arc<File>,
        text: &mut Cow<'_, str>,
    ) -> Result<Arc<File>, Refusal> {
        let in_step = std::mem::take(&mut self.in_step);
        if in_step.is_empty() {
            return self.apply(file, text);
        }
        let merges: Vec<(ArenaDecl, &InStepMerge)> = (in_step.iter())
            .filter_map(|(name, merge)| Some((file.arena_named(*name)?, &**merge)))
            .collect();
        let others = self.host.other_files();
        self.edits.extend(in_step_edits(&file, &merges, &others));
        self.report.extend(unused_report(&file, &merges, &others));
        let result = self.apply(Arc::clone(&file), text)?;
        let is_as_promised = |&(arena, merge): &(ArenaDecl, &InStepMerge)| {
            result.arena_named(arena.name()).is_some_and(|after| arena.becomes(merge, after))
        };
        if merges.iter().all(is_as_promised) { Ok(result) } else { Err(damaged()) }
    }

    pub fn minimize_machines(&mut self, file: &File) -> Result<(), Refusal> {
        let machines: Vec<MachineDecl> = match self.request.arena {
            _ if !self.request.states => Vec::new(),
            Some(_) => self.arenas(file).flat_map(|(arena, _)| arena.machines()).collect(),
            None => file.machines().collect(),
        };
        let host = self.host;
        let others = LazyCell::new(|| host.other_files());
        for machine in machines.into_iter().filter(|it| it.module().path() == file.path()) {
            let name = machine.name().display();
            self.host.begin(format!("Minimizing {name}"));
            if let Some(minimization) = Minimization::of(file, machine) {
                if self.request.replaces
                    && let Some(refusal) = minimization.refusal(&others)
                {
                    return Err(Refusal::Damage(format!(
                        "machine {name} cannot be minimized. {refusal}"
                    )));
                }
                let states = change(machine.states().len(), minimization.state_count());
                self.report.push(format!("machine {name}: {states} states"));
                self.edits.extend(minimization.edits());
            }
        }
        Ok(())
    }

    pub fn merge_nodes(&mut self, file: &File) -> Result<(), Refusal> {
        let Request { all, states, .. } = self.request;
        for (arena, model) in self.arenas(file) {
            self.host.begin(format!("Finding the classes of {}", arena.name().display()));
            // A linked pair loses no node, but in the quotient each has the links of both.
            let changes_quotient = || all && model.quotient().links(model.links()) != model.links();
            if !all && self.merge_in_step(arena, model)? {
                continue;
            }
            if model.groups().is_empty() || !model.can_shrink() && !changes_quotient() {
                let what = if all && arena.is_closed() { "no class" } else { "nothing" };
                self.report.push(format!("arena {}: {what} to merge", arena.name().display()));
            } else if all {
                self.merge_all(arena, model)?;
            } else {
                self.merge_proved(arena, model)?;
            }
        }
        if self.report.is_empty() {
            let hint = if states { "" } else { "; --states minimizes machines" };
            self.report.push(format!("nothing to merge{hint}"));
        }
        Ok(())
    }

    fn merge_all(&mut self, arena: ArenaDecl, model: &ArenaModel) -> Result<(), Refusal> {
        if let Some(symbol) = model.symbol_lost_by(model.quotient()) {
            let (name, symbol) = (arena.name().display(), symbol.display());
            return Err(Refusal::Damage(format!(
                "merging all classes of {name} would leave `{symbol}` undeclared; try without --all"
            )));
        }
        let verdict = model.quotient_verdict(&self.verifying(arena))?;
        refuse_bug(verdict == Verdict::FailedReplay)?;
        self.merge(arena, model, model.groups(), verdict_label(&verdict));
        let mut lines = verdict_lines(arena, &verdict, Detail::Brief);
        lines.extend((verdict == Verdict::NotVerified).then(|| self.host.advice()));
        self.explain(lines);
        Ok(())
    }

    fn merge_proved(&mut self, arena: ArenaDecl, model: &ArenaModel) -> Result<(), Refusal> {
        let plan = model.plan(&self.verifying(arena))?;
        self.merge(arena, model, &plan.groups, PRESERVED_LABEL);
        self.explain_plan(arena, &plan, false)
    }

    fn explain_plan(
        &mut self,
        arena: ArenaDecl,
        plan: &Plan,
        is_unfinished: bool,
    ) -> Result<(), Refusal> {
        refuse_bug(plan.left.iter().any(|left| left.verdict == Verdict::FailedReplay))?;
        self.explain(plan_report(arena, plan));
        if is_unfinished || plan.left.iter().any(|left| left.verdict == Verdict::NotVerified) {
            self.explain([self.host.advice()]);
            self.is_unfinished = true;
        }
        Ok(())
    }

    pub fn merge_all_in_step(&mut self, file: &File) -> Result<(), Refusal> {
        self.arenas(file).try_for_each(|(arena, model)| self.merge_in_step(arena, model).map(drop))
    }

    /// Makes the proved merges of classes too. False, with nothing done, if no nodes are in step.
    fn merge_in_step(&mut self, arena: ArenaDecl, model: &ArenaModel) -> Result<bool, Refusal> {
        let (name, budget) = (arena.name().display(), self.verifying(arena));
        if arena.in_step(&budget)?.is_exhausted() {
            let advice = self.host.advice();
            self.report.push(format!("arena {name}: the nodes in step were not found. {advice}"));
            self.is_unfinished = true;
        }
        let found = arena.minimization_in_step(&budget)?;
        let Some(merge) = found else { return Ok(false) };
        let kept: Vec<NodeId> = merge.kept().collect();
        if kept.len() == model.node_count() {
            self.report.push(format!("arena {name}: unchanged"));
        } else {
            let nodes = change(model.node_count(), kept.len());
            let links = change(model.links().len(), merge.links(model.links()).len());
            self.report
                .push(format!("arena {name}: {nodes} nodes, {links} links ({PRESERVED_LABEL})"));
            self.in_step.push((arena.name(), Arc::clone(&merge)));
        }
        self.explain(merged_report(arena, &model.merge(merge.classes()), merge.classes()));
        self.explain(in_step_report(arena, &merge));
        let mut plan = match model.can_shrink() {
            true => Plan::clone(&*model.plan(&budget)?),
            false => Plan::default(),
        };
        plan.left.retain_mut(|left| {
            left.remaining.retain(|node| kept.binary_search(node).is_ok());
            left.remaining.len() > 1
        });
        let has = |obstacle| merge.unmerged.iter().any(|group| group.obstacle == obstacle);
        refuse_bug(has(Obstacle::FailedReplay))?;
        let is_unfinished = has(Obstacle::OutOfBudget);
        self.explain_plan(arena, &plan, is_unfinished)?;
        Ok(true)
    }

    fn merge(&mut self, arena: ArenaDecl, model: &ArenaModel, groups: &[Vec<NodeId>], label: &str) {
        let name = arena.name().display();
        self.host.begin(format!("Merging the nodes of {name}"));
        let merge = model.merge(groups);
        let size = (merge.kept().count(), merge.links(model.links()).len());
        if size == (model.node_count(), model.links().len()) {
            self.report.push(format!("arena {name}: unchanged"));
            return;
        }
        let (nodes, links) =
            (change(model.node_count(), size.0), change(model.links().len(), size.1));
        self.report.push(format!("arena {name}: {nodes} nodes, {links} links ({label})"));
        self.explain(merged_report(arena, &merge, groups));
        self.edits.extend(merge_edits(arena, &merge));
        self.sizes.push((arena.name(), size));
    }

    fn verifying(&self, arena: ArenaDecl) -> Budget {
        self.host.begin(format!("Verifying the merges of {}", arena.name().display()))
    }

    /// Those that are asked for.
    fn arenas<'f>(
        &self,
        file: &'f File,
    ) -> impl Iterator<Item = (ArenaDecl<'f>, &'f ArenaModel)> + use<'f> {
        let name = self.request.arena;
        let arenas =
            file.arenas().filter(move |arena| name.is_none_or(|name| arena.name() == name));
        arenas.filter_map(|arena| Some((arena, arena.model()?)))
    }

    fn explain(&mut self, lines: impl IntoIterator<Item = String>) {
        self.report.extend(lines.into_iter().map(|line| format!("  {line}")));
    }
}

/// The last guard against an edit that would damage the model.
fn verify(host: &dyn Host, text: &str, sizes: &[(Name, Size)]) -> Result<Arc<File>, Refusal> {
    let size = |file: &File, name| {
        let model = file.arena_named(name)?.model()?;
        Some((model.node_count(), model.links().len()))
    };
    let has_sizes =
        |file: &Arc<File>| sizes.iter().all(|&(name, expected)| size(file, name) == Some(expected));
    host.analyze(text).filter(has_sizes).ok_or_else(damaged)
}

fn damaged() -> Refusal {
    Refusal::Damage(
        "the minimized text is not the model it should be, so nothing was written".into(),
    )
}

fn refuse_bug(has_failed_replay: bool) -> Result<(), Refusal> {
    if has_failed_replay { Err(Refusal::FailedReplay) } else { Ok(()) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::minimize::host::TestHost;

    #[test]
    fn the_guard_stops_a_damaged_text() {
        let sound = "machine M { state s } arena A { node B, C: M; B -> C }";
        let passes = |text: &str| verify(&TestHost, text, &[(Name::new("A"), (2, 1))]).is_ok();
        assert!(passes(sound));
        assert!(!passes(&sound.replace("B -> C", "")));
        assert!(!passes(&sound.replace("B, C", "B, C, D")));
        assert!(!passes(&format!("{sound} machine")));
    }
}
