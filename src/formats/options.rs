//! The flags of `arena import`, which overrule what it would guess.

use clap::{Args, ValueEnum, ValueHint};

#[derive(Args, Clone, Debug, Default)]
pub(crate) struct ImportOptions {
    /// Read DOT as this kind of automaton, instead of guessing
    #[arg(long, value_enum)]
    pub kind: Option<Kind>,
    /// Start in this state, whatever the file marks; may be repeated
    #[arg(long, value_name = "STATE", value_hint = ValueHint::Other)]
    pub initial: Vec<String>,
    /// Read a DOT edge with commas or several lines in its label as several transitions
    #[arg(long)]
    pub split_labels: bool,
    /// Read ε in DOT as a symbol, and not as an internal transition
    #[arg(long)]
    pub keep_epsilon: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Kind {
    /// No state emits anything
    Plain,
    /// States with a double outline emit `accept`
    #[value(alias = "dfa", alias = "nfa")]
    Accepting,
    /// Edges are labelled `input/output`
    Mealy,
    /// States' labels give their outputs, in either of the next two ways
    Moore,
    /// A state's label is `name|output` or `name/output`
    MooreSplit,
    /// A state's whole label is its output
    MooreWhole,
}

impl ImportOptions {
    /// Those of the given flags that say how to read the labels of a drawing.
    pub(super) fn label_flags(&self) -> impl Iterator<Item = &'static str> {
        let flags = [
            ("--kind", self.kind.is_some()),
            ("--split-labels", self.split_labels),
            ("--keep-epsilon", self.keep_epsilon),
        ];
        flags.into_iter().filter_map(|(flag, is_given)| is_given.then_some(flag))
    }
}
