//! The flags of `arena import`, which overrule what it would guess.

use clap::{Args, ValueEnum, ValueHint};

#[derive(Args, Clone, Debug, Default)]
pub(crate) struct ImportOptions {
    /// Read the files in this format, whatever their names and first lines suggest
    #[arg(long, value_enum, value_name = "FORMAT")]
    pub from: Option<FileFormat>,
    /// Read DOT as this kind of automaton, instead of guessing
    #[arg(long, value_enum)]
    pub kind: Option<Kind>,
    /// Start in this state, whatever the file marks; may be repeated
    #[arg(long, value_name = "STATE", value_hint = ValueHint::Other, allow_negative_numbers = true)]
    pub initial: Vec<String>,
    /// Read a DOT edge with commas or several lines in its label as several transitions
    #[arg(long)]
    pub split_labels: bool,
    /// Read ε in DOT as a symbol, and not as an internal transition
    #[arg(long)]
    pub keep_epsilon: bool,
    /// Start all genes but the inputs in this state, instead of in any
    #[arg(long, value_enum, value_name = "STATE")]
    pub start: Option<Off>,
    /// Keep a network's inputs in this state, instead of in any
    #[arg(long, value_enum, value_name = "STATE")]
    pub inputs: Option<Off>,
    /// Knock a gene out with 0, or hold it on with 1 or at a higher level; may be repeated
    #[arg(long, value_name = "GENE=LEVEL", value_parser = setting, value_hint = ValueHint::Other)]
    pub set: Vec<(String, u8)>,
    #[command(flatten)]
    pub table: TableOptions,
}

#[derive(Args, Clone, Debug, Default)]
pub(crate) struct TableOptions {
    /// Take a table's regulators from the column with this title or number
    #[arg(long, value_name = "COLUMN", value_hint = ValueHint::Other)]
    pub regulator_column: Option<String>,
    /// Take a table's targets from this column
    #[arg(long, value_name = "COLUMN", value_hint = ValueHint::Other)]
    pub target_column: Option<String>,
    /// Take a table's signs from this column, or from two of true and false, as in `up,down`
    #[arg(long, value_name = "COLUMN", value_hint = ValueHint::Other)]
    pub sign_column: Option<String>,
    /// Read this value in a table as `+`, `-` or `dual`, as in `2=-`; may be repeated
    #[arg(long, value_name = "VALUE=SIGN", value_parser = meaning, value_hint = ValueHint::Other)]
    #[arg(allow_hyphen_values = true)]
    pub sign: Vec<(String, Sign)>,
    /// Leave out the rows of a table whose sign is not known, and count them
    #[arg(long)]
    pub skip_unknown_signs: bool,
    /// Combine the rows of a table that have the same target in this way
    #[arg(long, value_enum)]
    pub rule: Option<TableRule>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Activates,
    Represses,
    Dual,
}

fn meaning(text: &str) -> Result<(String, Sign), &'static str> {
    let sign = |sign: &str| match sign.trim() {
        "+" => Some(Sign::Activates),
        "-" => Some(Sign::Represses),
        "dual" => Some(Sign::Dual),
        _ => None,
    };
    let parts =
        text.rsplit_once('=').and_then(|(value, it)| Some((value.trim().to_owned(), sign(it)?)));
    parts.ok_or("expected a value and `+`, `-` or `dual`, as in `2=-`")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum TableRule {
    /// On if no repressor is on, and some activator is on or there is none
    Veto,
    /// On if some activator is on or some repressor is off, as in CellNOpt
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum FileFormat {
    /// An automaton drawn for Graphviz
    Dot,
    /// A transition system in the Aldebaran format
    Aut,
    /// A Boolean network, also as BoolNet has it
    Bnet,
    /// BooleanNet's rules, such as `A* = B and not C`
    #[value(name = "booleannet")]
    BooleanNet,
    /// A Boolean network as AEON has it
    Aeon,
    /// A logical model in SBML-qual
    Sbml,
    /// Rows of a regulator, a target and a sign
    Table,
    /// Rows of a regulator, a sign and its targets
    Sif,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Off {
    Off,
}

fn setting(text: &str) -> Result<(String, u8), &'static str> {
    let level = |level: &str| match level.trim() {
        "off" => Some(0),
        "on" => Some(1),
        number => number.parse().ok(),
    };
    let parts =
        text.rsplit_once('=').and_then(|(gene, it)| Some((gene.trim().to_owned(), level(it)?)));
    parts.ok_or("expected a gene and a level, as in `Rb=0`")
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
    pub(super) fn label_flags(&self) -> Vec<&'static str> {
        given([
            ("--kind", self.kind.is_some()),
            ("--split-labels", self.split_labels),
            ("--keep-epsilon", self.keep_epsilon),
        ])
    }

    pub(super) fn automaton_flags(&self) -> Vec<&'static str> {
        [self.label_flags(), given([("--initial", !self.initial.is_empty())])].concat()
    }

    pub(super) fn table_flags(&self) -> Vec<&'static str> {
        let table = &self.table;
        given([
            ("--regulator-column", table.regulator_column.is_some()),
            ("--target-column", table.target_column.is_some()),
            ("--sign-column", table.sign_column.is_some()),
            ("--sign", !table.sign.is_empty()),
            ("--skip-unknown-signs", table.skip_unknown_signs),
            ("--rule", table.rule.is_some()),
        ])
    }

    pub(super) fn network_flags(&self) -> Vec<&'static str> {
        given([
            ("--start", self.start.is_some()),
            ("--inputs", self.inputs.is_some()),
            ("--set", !self.set.is_empty()),
        ])
    }
}

fn given<const N: usize>(flags: [(&'static str, bool); N]) -> Vec<&'static str> {
    flags.into_iter().filter_map(|(flag, is_given)| is_given.then_some(flag)).collect()
}
