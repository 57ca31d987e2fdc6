//! `arena minimize`

use std::borrow::Cow;
use std::cell::LazyCell;
use std::path::Path;
use std::sync::Arc;

use super::arguments::Minimize;
use super::exit::{Failure, Outcome, Status};
use super::in_step_report::{in_step_report, unused_report};
use super::model::Model;
use super::{input, minimize_assertions, minimize_aut, nearby, output, progress};
use crate::analysis::{
    ArenaDecl, ArenaModel, FAILED_REPLAY, InStepMerge, MachineDecl, PRESERVED_LABEL, Topic,
    verdict_label,
};
use crate::behavior::closed::in_step::Obstacle;
use crate::behavior::{Plan, Verdict};
use crate::ide::merge::{Minimization, in_step_edits, merge_edits};
use crate::reduction::{Merge, NodeId};
use crate::report::{Detail, plan_report, verdict_lines};
use crate::syntax::{TextEdit, apply_edits};
use crate::text::{Name, listing, thousands};

const LISTED_GROUPS: usize = 20;
const LISTED_NODES: usize = 6;

/// Nodes and links.
type Size = (usize, usize);

struct Changes<'a> {
    arguments: &'a Minimize,
    edits: Vec<TextEdit>,
    report: Vec<String>,
    /// The size that each changed arena must end up with.
    sizes: Vec<(Name, Size)>,
    /// The arenas whose edits are made together, since they may share machines.
    in_step: Vec<(Name, Arc<InStepMerge>)>,
    status: Status,
}

pub(super) fn run(arguments: &Minimize) -> Outcome {
    let path = &arguments.selection.file;
    if arguments.write && input::is_standard_input(path) {
        return Err(Status::Unusable.because("--write needs a file, not standard input"));
    }
    if let Some(lts) = minimize_aut::stream(arguments) {
        return minimize_aut::reduce(arguments, lts, None);
    }
    let original = input::read(path)?;
    if input::is_aut(path, &original.text) {
        return minimize_aut::run(arguments, original);
    }
    input::require_model(path, &original.text)?;
    let mut model = Model::analyze(path, &original.text)?;
    model.require_no_errors()?;
    let arenas = model.arenas(arguments.selection.arena.as_deref())?.into_iter().map(|it| it.0);
    let machines =
        model.file.machines().filter(|_| arguments.states && arguments.selection.arena.is_none());
    model.warn(&Topic {
        arenas: arenas.collect(),
        machines: machines.collect(),
        ..Topic::default()
    });
    let has_assertions = model.file.arenas().any(|arena| arena.assertions().len() > 0);
    let asserting = has_assertions.then(|| model.clone());
    let (edits, report, sizes, in_step) = Default::default();
    let mut changes = Changes { arguments, edits, report, sizes, in_step, status: Status::Success };
    // One after the other, since both may change a statement with `starts`.
    changes.minimize_machines(&model)?;
    let mut text = Cow::Borrowed(original.text.as_str());
    model = changes.apply(model, &mut text)?;
    changes.merge_nodes(&model)?;
    model = changes.apply_merges(model, &mut text)?;
    if arguments.all {
        for (arena, arena_model) in model.arenas(arguments.selection.arena.as_deref())? {
            changes.merge_in_step(arena, arena_model)?;
        }
        model = changes.apply_merges(model, &mut text)?;
    }
    if let Some(before) = asserting.filter(|_| text != original.text) {
        changes.report.extend(minimize_assertions::compare(arguments, &before, &model)?);
    }
    if !arguments.write {
        output::print(&text)?;
    } else if text != original.text {
        input::replace(path, &original, &text)?;
    }
    output::note(&changes.report.join("\n"));
    Ok(changes.status)
}

impl Changes<'_> {
    /// Returns the model of the new text, whose arenas must have the promised sizes.
    fn apply(&mut self, model: Model, text: &mut Cow<'_, str>) -> Outcome<Model> {
        if self.edits.is_empty() {
            return Ok(model);
        }
        // Or a large model would be in memory twice.
        drop(model);
        self.edits.sort_by_key(|edit| edit.range.start());
        *text = apply_edits(text, &std::mem::take(&mut self.edits)).into();
        verify(&self.arguments.selection.file, text, &std::mem::take(&mut self.sizes))
    }

    /// The same with the merges of nodes in step, whose result is checked against the old model.
    fn apply_merges(&mut self, model: Model, text: &mut Cow<'_, str>) -> Outcome<Model> {
        let in_step = std::mem::take(&mut self.in_step);
        if in_step.is_empty() {
            return self.apply(model, text);
        }
        let merges: Vec<(ArenaDecl, &InStepMerge)> = (in_step.iter())
            .filter_map(|(name, merge)| Some((model.file.arena_named(*name)?, &**merge)))
            .collect();
        let others = nearby::models(&self.arguments.selection.file);
        self.edits.extend(in_step_edits(&model.file, &merges, &others));
        self.report.extend(unused_report(&model.file, &merges, &others));
        let result = self.apply(model.clone(), text)?;
        let is_as_promised = |&(arena, merge): &(ArenaDecl, &InStepMerge)| {
            result.file.arena_named(arena.name()).is_some_and(|after| arena.becomes(merge, after))
        };
        if merges.iter().all(is_as_promised) { Ok(result) } else { Err(damaged()) }
    }

    fn minimize_machines(&mut self, model: &Model) -> Outcome<()> {
        let (file, selected) = (&model.file, self.arguments.selection.arena.as_deref());
        let arenas = model.arenas(selected)?;
        let machines: Vec<MachineDecl> = match selected {
            _ if !self.arguments.states => Vec::new(),
            Some(_) => arenas.iter().flat_map(|(arena, _)| arena.machines()).collect(),
            None => file.machines().collect(),
        };
        let others = LazyCell::new(|| nearby::models(&self.arguments.selection.file));
        for machine in machines.into_iter().filter(|it| it.module().path() == file.path()) {
            let name = machine.name().display();
            progress::set(format!("Minimizing {name}"));
            if let Some(minimization) = Minimization::of(file, machine) {
                if self.arguments.write
                    && let Some(refusal) = minimization.refusal(&others)
                {
                    return Err(Status::Rejected
                        .because(format!("machine {name} cannot be minimized. {refusal}")));
                }
                let states = change(machine.states().len(), minimization.state_count());
                self.report.push(format!("machine {name}: {states} states"));
                self.edits.extend(minimization.edits());
            }
        }
        Ok(())
    }

    fn merge_nodes(&mut self, model: &Model) -> Outcome<()> {
        let Minimize { all, states, ref selection, .. } = *self.arguments;
        for (arena, model) in model.arenas(selection.arena.as_deref())? {
            progress::set(format!("Finding the classes of {}", arena.name().display()));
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

    fn merge_all(&mut self, arena: ArenaDecl, model: &ArenaModel) -> Outcome<()> {
        if let Some(symbol) = model.symbol_lost_by(model.quotient()) {
            let (name, symbol) = (arena.name().display(), symbol.display());
            return Err(Status::Rejected.because(format!(
                "merging all classes of {name} would leave `{symbol}` undeclared; try without --all"
            )));
        }
        let budget = &self.arguments.budget;
        let verdict = model.quotient_verdict(&budget.for_activity(verifying(arena)));
        let verdict = verdict.map_err(|_| budget.exhausted())?;
        refuse_bug(verdict == Verdict::FailedReplay)?;
        self.merge(arena, model, model.groups(), verdict_label(&verdict));
        let mut lines = verdict_lines(arena, &verdict, Detail::Brief);
        lines.extend((verdict == Verdict::NotVerified).then(|| budget.advice()));
        self.explain(lines);
        Ok(())
    }

    fn merge_proved(&mut self, arena: ArenaDecl, model: &ArenaModel) -> Outcome<()> {
        let budget = &self.arguments.budget;
        let plan = model.plan(&budget.for_activity(verifying(arena)));
        let plan = plan.map_err(|_| budget.exhausted())?;
        self.merge(arena, model, &plan.groups, PRESERVED_LABEL);
        self.explain_plan(arena, &plan, false)
    }

    fn explain_plan(&mut self, arena: ArenaDecl, plan: &Plan, is_unfinished: bool) -> Outcome<()> {
        refuse_bug(plan.left.iter().any(|left| left.verdict == Verdict::FailedReplay))?;
        self.explain(plan_report(arena, plan));
        if is_unfinished || plan.left.iter().any(|left| left.verdict == Verdict::NotVerified) {
            self.explain([self.arguments.budget.advice()]);
            self.status = Status::OutOfBudget;
        }
        Ok(())
    }

    /// Makes the proved merges of classes too. False, with nothing done, if no nodes are in step.
    fn merge_in_step(&mut self, arena: ArenaDecl, model: &ArenaModel) -> Outcome<bool> {
        let (name, limit) = (arena.name().display(), &self.arguments.budget);
        let budget = limit.for_activity(verifying(arena));
        if arena.in_step(&budget).map_err(|_| limit.exhausted())?.is_exhausted() {
            let advice = limit.advice();
            self.report.push(format!("arena {name}: the nodes in step were not found. {advice}"));
            self.status = Status::OutOfBudget;
        }
        let found = arena.minimization_in_step(&budget).map_err(|_| limit.exhausted())?;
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
        self.explain_merged(arena, &model.merge(merge.classes()), merge.classes());
        self.explain(in_step_report(arena, &merge));
        let mut plan = match model.can_shrink() {
            true => Plan::clone(&*model.plan(&budget).map_err(|_| limit.exhausted())?),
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
        progress::set(format!("Merging the nodes of {name}"));
        let merge = model.merge(groups);
        let size = (merge.kept().count(), merge.links(model.links()).len());
        if size == (model.node_count(), model.links().len()) {
            self.report.push(format!("arena {name}: unchanged"));
            return;
        }
        let (nodes, links) =
            (change(model.node_count(), size.0), change(model.links().len(), size.1));
        self.report.push(format!("arena {name}: {nodes} nodes, {links} links ({label})"));
        self.explain_merged(arena, &merge, groups);
        self.edits.extend(merge_edits(arena, &merge));
        self.sizes.push((arena.name(), size));
    }

    fn explain_merged(&mut self, arena: ArenaDecl, merge: &Merge, groups: &[Vec<NodeId>]) {
        let mut shrinking = groups.iter().filter(|group| group.iter().any(|&n| !merge.is_kept(n)));
        self.explain(shrinking.by_ref().take(LISTED_GROUPS).map(|g| merged(arena, merge, g)));
        let unlisted = shrinking.count();
        self.explain((unlisted > 0).then(|| format!("And {} more.", thousands(unlisted))));
    }

    fn explain(&mut self, lines: impl IntoIterator<Item = String>) {
        self.report.extend(lines.into_iter().map(|line| format!("  {line}")));
    }
}

/// The last guard against an edit that would damage the model.
fn verify(path: &Path, text: &str, sizes: &[(Name, Size)]) -> Outcome<Model> {
    let result = Model::analyze(path, text)?;
    let size = |name| {
        let model = result.file.arena_named(name)?.model()?;
        Some((model.node_count(), model.links().len()))
    };
    if result.require_no_errors().is_ok()
        && sizes.iter().all(|&(name, expected)| size(name) == Some(expected))
    {
        return Ok(result);
    }
    Err(damaged())
}

fn damaged() -> Failure {
    let message = "the minimized text is not the model it should be, so nothing was written";
    Status::Rejected.because(message)
}

/// An engine that has erred once is not trusted with an edit.
fn refuse_bug(has_failed_replay: bool) -> Outcome<()> {
    if has_failed_replay {
        return Err(Status::Bug.because(format!("nothing was written: {FAILED_REPLAY}")));
    }
    Ok(())
}

fn verifying(arena: ArenaDecl) -> String {
    format!("Verifying the merges of {}", arena.name().display())
}

fn change(before: usize, after: usize) -> String {
    format!("{} → {}", thousands(before), thousands(after))
}

fn merged(arena: ArenaDecl, merge: &Merge, group: &[NodeId]) -> String {
    let (kept, gone): (Vec<NodeId>, _) = group.iter().partition(|&&node| merge.is_kept(node));
    let [kept, gone] = [kept, gone].map(|nodes| {
        listing(nodes.iter().take(LISTED_NODES).map(|&n| arena.node(n).name.display()), nodes.len())
    });
    format!("Merged {gone} into {kept}.")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_guard_stops_a_damaged_text() {
        let sound = "machine M { state s } arena A { node B, C: M; B -> C }";
        let passes = |text: &str| verify(Path::new("-"), text, &[(Name::new("A"), (2, 1))]).is_ok();
        assert!(passes(sound));
        assert!(!passes(&sound.replace("B -> C", "")));
        assert!(!passes(&sound.replace("B, C", "B, C, D")));
        assert!(!passes(&format!("{sound} machine")));
    }
}
