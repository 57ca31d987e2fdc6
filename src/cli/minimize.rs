//! `arena minimize`

use std::path::Path;

use super::arguments::Minimize;
use super::exit::{Outcome, Status};
use super::model::Model;
use super::{input, minimize_assertions, minimize_aut, output, progress};
use crate::analysis::{ArenaDecl, ArenaModel, MachineDecl, PRESERVED_LABEL, verdict_label};
use crate::behavior::Verdict;
use crate::ide::merge::{Minimization, merge_edits};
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
    model.admit()?;
    let has_assertions = model.file.arenas().any(|arena| arena.assertions().len() > 0);
    let asserting = has_assertions.then(|| model.clone());
    let (edits, report, sizes) = Default::default();
    let mut changes = Changes { arguments, edits, report, sizes, status: Status::Success };
    // One after the other, since both may change a statement with `starts`.
    changes.minimize_machines(&model)?;
    let mut text = changes.apply(&original.text);
    if text != original.text {
        model = verify(path, &text, &[])?;
    }
    changes.merge_nodes(&model)?;
    if !changes.edits.is_empty() {
        text = changes.apply(&text);
        model = verify(path, &text, &changes.sizes)?;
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
    fn apply(&mut self, text: &str) -> String {
        self.edits.sort_by_key(|edit| edit.range.start());
        apply_edits(text, &std::mem::take(&mut self.edits))
    }

    fn minimize_machines(&mut self, model: &Model) -> Outcome<()> {
        let (file, selected) = (&model.file, self.arguments.selection.arena.as_deref());
        let arenas = model.arenas(selected)?;
        let machines: Vec<MachineDecl> = match selected {
            _ if !self.arguments.states => Vec::new(),
            Some(_) => arenas.iter().flat_map(|(arena, _)| arena.machines()).collect(),
            None => file.machines().collect(),
        };
        for machine in machines.into_iter().filter(|it| it.module().path() == file.path()) {
            let name = machine.name().display();
            progress::set(format!("Minimizing {name}"));
            if let Some(minimization) = Minimization::of(file, machine) {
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
            if model.groups().is_empty() || !model.can_shrink() && !changes_quotient() {
                self.report.push(format!("arena {}: nothing to merge", arena.name().display()));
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
        self.explain(plan_report(arena, &plan));
        if plan.left.iter().any(|left| left.verdict == Verdict::NotVerified) {
            self.explain([budget.advice()]);
            self.status = Status::OutOfBudget;
        }
        Ok(())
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
        let mut shrinking = groups.iter().filter(|group| group.iter().any(|&n| !merge.is_kept(n)));
        self.explain(shrinking.by_ref().take(LISTED_GROUPS).map(|g| merged(arena, &merge, g)));
        let unlisted = shrinking.count();
        self.explain((unlisted > 0).then(|| format!("And {} more.", thousands(unlisted))));
        self.edits.extend(merge_edits(arena, &merge));
        self.sizes.push((arena.name(), size));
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
    let message = "the minimized text is not the model it should be, so nothing was written";
    Err(Status::Rejected.because(message))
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
