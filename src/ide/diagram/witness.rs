//! Why a merge changes behavior: the arena as written beside the merged one, step by step.

use std::slice;
use std::sync::Arc;

use super::arena::ArenaView;
use super::subject::{Attention, Subject};
use super::{Diagram, NodeState, Observation, listed};
use crate::analysis::{ArenaDecl, ArenaModel, File, Listed};
use crate::behavior::{
    Budget, Cancelled, Cause, Change, Evidence, Instead, Play, Side, Stop, Verdict, closed, play,
};
use crate::reduction::NodeId;
use crate::report::Explanation;
use crate::syntax::TextSize;

/// Of a longer witness only the end is shown, which is where the two part.
pub(super) const MAX_STEPS: usize = 200;

#[derive(Debug)]
pub(crate) struct WitnessView {
    pub title: String,
    /// The whole explanation, for a fixed-width font.
    pub lines: Vec<String>,
    pub cause: Option<String>,
    /// If true, `steps` are one of the ways in which the formula in `lines` plays out.
    pub is_formula: bool,
    /// The number of the first of `steps`. The start is step 0.
    pub first_step: usize,
    /// Both sides can take all but the last. Empty if it was too costly to find where they part.
    pub steps: Vec<Observation>,
    /// What happens in the last step.
    pub conclusion: String,
    /// What the side that lacks the last step does in its place.
    pub instead: Option<String>,
    pub sides: [SideView; 2],
}

#[derive(Debug)]
pub(crate) struct SideView {
    pub label: &'static str,
    pub diagram: Diagram,
    /// Whether it can take the last step.
    pub is_able: bool,
    /// The diagram's nodes after each step that it takes. Empty if that was too costly to find.
    pub states: Vec<Vec<NodeState>>,
    /// If it is not able: what it does in place of the last step, and its nodes after that.
    pub instead: Option<(Observation, Vec<NodeState>)>,
}

/// For the class of the node at `cursor` if merging that changes behavior, or else for another
/// merge in its arena that does. Outside an arena, for the file's first.
pub(crate) fn witness(
    file: &File,
    cursor: TextSize,
    budget: &Budget,
) -> Result<Option<WitnessView>, Cancelled> {
    let decl = match Subject::at(file, cursor) {
        Ok(Some(Subject::Arena(decl))) => Some(decl),
        Ok(_) => file.arenas().next(),
        Err(_) => None,
    };
    let Some((decl, model)) = decl.and_then(|decl| Some((decl, decl.model()?))) else {
        return Ok(None);
    };
    let node = Attention::in_arena(decl, cursor).focus;
    let harmful = harmful_merge(model, node, budget)?;
    harmful.map(|(groups, change)| view(decl, model, groups, &change, budget)).transpose()
}

type HarmfulMerge<'a> = (&'a [Vec<NodeId>], Arc<Change>);

fn harmful_merge<'a>(
    model: &'a ArenaModel,
    node: Option<NodeId>,
    budget: &Budget,
) -> Result<Option<HarmfulMerge<'a>>, Cancelled> {
    let classes = model.groups();
    let own = node.and_then(|node| classes.iter().find(|class| class.contains(&node)));
    if let Some(class) = own
        && let Verdict::Changed(change) = model.class_verdict(class, budget)?
    {
        return Ok(Some((slice::from_ref(class), change)));
    }
    if let Verdict::Changed(change) = model.quotient_verdict(budget)? {
        return Ok(Some((classes, change)));
    }
    for (class, listed) in model.listed_verdicts(budget) {
        if let Listed::Verdict(Verdict::Changed(_)) = listed?
            && let Verdict::Changed(change) = model.class_verdict(class, budget)?
        {
            return Ok(Some((slice::from_ref(class), change)));
        }
    }
    Ok(None)
}

fn view(
    decl: ArenaDecl<'_>,
    model: &ArenaModel,
    groups: &[Vec<NodeId>],
    change: &Change,
    budget: &Budget,
) -> Result<WitnessView, Cancelled> {
    let merge = model.merge(groups);
    let views = [None, Some(&merge)].map(|merge| ArenaView::new(decl, model, merge));
    let arenas = views.each_ref().map(ArenaView::arena);
    let played = match views.each_ref().map(ArenaView::closed) {
        [Some(first), Some(second)] => closed::play([&first, &second], &change.witness, budget),
        _ => play([&arenas[0], &arenas[1]], &change.witness, budget),
    };
    let play = match played {
        Ok(play) => play,
        Err(Stop::Cancelled) => return Err(Cancelled),
        Err(Stop::Exhausted) => Play::empty(change.witness.side),
    };
    let first_step = play.steps.len().saturating_sub(MAX_STEPS);
    let found = match &play.instead {
        Some(Instead::Takes(step, states)) => Some((step, states)),
        Some(Instead::Halts) | None => None,
    };

    // A large arena is shown around the node that is to blame.
    let culprit = match change.cause {
        Some(Cause::Hearing { hearer: node, .. } | Cause::Choice { node, .. }) => node,
        None => groups[0][0],
    };
    let sides = Side::BOTH.map(|side| {
        let (view, arena) = (&views[side as usize], &arenas[side as usize]);
        let (diagram, positions) = view.diagram(decl.node(culprit).range.start());
        let shown = play.states[side as usize].iter().skip(first_step);
        SideView {
            label: if side == Side::First { "As written" } else { "Merged" },
            diagram: Diagram { focus: None, ..diagram },
            is_able: side == play.able,
            states: shown.map(|states| view.node_states(arena, states, &positions)).collect(),
            instead: found.filter(|_| side != play.able).map(|(step, states)| {
                (
                    view.observation(&step.inputs, &step.outputs),
                    view.node_states(arena, states, &positions),
                )
            }),
        }
    });

    let explanation = Explanation::of_merge(decl, change);
    let is_formula = matches!(change.witness.evidence, Evidence::Formula(_));
    let steps = play.steps[first_step..].iter();
    let able = &views[play.able as usize];
    let state_names = |node, state| (able.node_name(node), able.state_name(node, state));
    Ok(WitnessView {
        title: title(decl, groups),
        lines: explanation.played_lines(&play, &state_names),
        conclusion: explanation.conclusion(&play),
        instead: explanation.instead(&play),
        cause: explanation.cause,
        is_formula,
        first_step,
        steps: steps.map(|step| views[0].observation(&step.inputs, &step.outputs)).collect(),
        sides,
    })
}

fn title(decl: ArenaDecl<'_>, groups: &[Vec<NodeId>]) -> String {
    let merged = match groups {
        [class] => listed(class.iter().map(|&node| decl.node(node).name)),
        _ => format!("every class of {}", decl.name().display()),
    };
    format!("Merging {merged} changes behavior")
}
