//! The commands and flags, and their help.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::behavior::DEFAULT_MAX_STATES;
use crate::formats::ImportOptions;

/// The budget of `verify`, `attractors` and `refines`, for which a user is willing to wait.
const DEFAULT_LARGE_BUDGET: usize = 10_000_000;

const EXIT_CODES: &str = "\
Results go to standard output and messages to standard error. `-` reads standard input.

Exit codes:
  0  success, \"holds\", \"same\" or \"yes\"
  1  errors in a model, \"fails\", \"different\" or \"no\"
  2  a wrong call, or a file that cannot be read or written
  3  the budget ran out, or a list was cut
  4  a bug in Arena, which it noticed

Example:
  arena classes ecoli.arena";

#[derive(Parser)]
#[command(name = "arena", bin_name = "arena", version, about, after_help = EXIT_CODES)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Show the diagnostics of files, and of the models in folders
    #[command(after_help = "Example:\n  arena check models/ --deny-warnings")]
    Check(Check),
    /// Check the assertions of closed arenas, and show the run on which each fails
    #[command(after_help = "Examples:
  arena verify crossing.arena
  arena verify models/ --deny-warnings --format junit > report.xml")]
    Verify(Verify),
    /// Show where a closed arena ends up
    #[command(after_help = "Example:\n  arena attractors repressilator.arena")]
    Attractors(Attractors),
    /// Say whether every run of one arena or machine is a run of another
    #[command(after_help = "Example:\n  arena refines mutex.arena Mutex Exclusion")]
    Refines(Refines),
    /// List the classes of equivalent nodes in each arena
    #[command(after_help = "Example:\n  arena classes ecoli.arena --format json")]
    Classes(Classes),
    /// Merge nodes where that is proved to preserve behavior, or reduce an .aut file
    #[command(after_help = "Examples:
  arena minimize ecoli.arena --states --write
  arena minimize protocol.aut > reduced.aut")]
    Minimize(Minimize),
    /// Turn an arena into one machine
    #[command(after_help = "Examples:
  arena expand ecoli.arena
  arena minimize --all ecoli.arena | arena expand - --minimize --format aut")]
    Expand(Expand),
    /// Compare two arenas or machines, by structure and by behavior
    #[command(after_help = "Examples:
  arena equiv coins.arena Before After
  arena equiv old.arena EColi EColi --with new.arena")]
    Equiv(Equiv),
    /// Format files, and the models in folders, in place
    #[command(after_help = "Example:\n  arena fmt models/ --check")]
    Fmt(Fmt),
    /// Draw an arena or a machine, colored by class
    #[command(after_help = "Example:\n  arena graph ecoli.arena | dot -Tsvg > ecoli.svg")]
    Graph(Drawing),
    /// Print automata and gene networks from other tools as one model
    #[command(after_help = "Examples:
  arena import brokers/*.dot > brokers.arena
  arena import nfa.dot --split-labels --initial q0
  arena import cycle.bnet --start off --set Rb=0

Standard error says how each file was read, and what was left out or guessed.")]
    Import(Import),
    /// Print a closed arena in another tool's language
    #[command(after_help = "Example:\n  arena export crossing.arena --format smv > crossing.smv")]
    Export(Export),
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  source <(arena completions bash)")]
    Completions { shell: clap_complete::Shell },
    /// Run the language server on standard input and output
    #[command(after_help = "Example:\n  arena lsp --stdio")]
    Lsp {
        /// Accepted because editors pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
        /// Accepted because editors pass it; the server takes the id from `initialize`
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<u32>,
    },
}

#[derive(Args)]
pub(super) struct Check {
    /// Files, folders to search for *.arena, or `-`
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// Exit with 1 for warnings too
    #[arg(long)]
    pub deny_warnings: bool,
    #[command(flatten)]
    pub budget: Budget,
    #[command(flatten)]
    pub report: Report,
}

#[derive(Args)]
pub(super) struct Verify {
    /// Files, folders to search for *.arena, or `-`
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// Work on this arena only
    #[arg(long, value_name = "NAME", value_hint = ValueHint::Other)]
    pub arena: Option<String>,
    /// Exit with 1 for warnings too, and if there is no assertion at all
    #[arg(long)]
    pub deny_warnings: bool,
    #[command(flatten)]
    pub budget: LargeBudget,
    /// Print for people, for programs, or for a CI server
    #[arg(long, value_enum, default_value_t)]
    pub format: VerifyFormat,
}

#[derive(Args)]
pub(super) struct Attractors {
    #[command(flatten)]
    pub selection: Selection,
    /// List at most this many
    #[arg(long, value_name = "N", default_value_t = 100, value_hint = ValueHint::Other)]
    pub limit: usize,
    #[command(flatten)]
    pub budget: LargeBudget,
    #[command(flatten)]
    pub report: Report,
}

#[derive(Args)]
pub(super) struct Refines {
    #[command(flatten)]
    pub sides: Sides,
    #[command(flatten)]
    pub budget: LargeBudget,
    #[command(flatten)]
    pub report: Report,
}

#[derive(Args)]
pub(super) struct Classes {
    #[command(flatten)]
    pub selection: Selection,
    /// Also say of each class whether merging it alone preserves behavior
    #[arg(long)]
    pub verdicts: bool,
    #[command(flatten)]
    pub budget: Budget,
    #[command(flatten)]
    pub report: Report,
}

#[derive(Args)]
pub(super) struct Minimize {
    #[command(flatten)]
    pub selection: Selection,
    /// Merge every class, even if that changes behavior, and report the verdict
    #[arg(long)]
    pub all: bool,
    /// Also minimize each machine
    #[arg(long)]
    pub states: bool,
    /// Replace the file instead of printing it
    #[arg(long)]
    pub write: bool,
    #[command(flatten)]
    pub budget: Budget,
}

#[derive(Args)]
pub(super) struct Expand {
    #[command(flatten)]
    pub selection: Selection,
    /// Include the states that cannot be reached
    #[arg(long)]
    pub all_states: bool,
    /// Merge the bisimilar states of the result
    #[arg(long)]
    pub minimize: bool,
    #[command(flatten)]
    pub budget: Budget,
    /// What to print: the size (text, json) or the machine (arena, aut, dot)
    #[arg(long, value_enum, default_value_t)]
    pub format: ExpandFormat,
}

#[derive(Args)]
pub(super) struct Equiv {
    #[command(flatten)]
    pub sides: Sides,
    #[command(flatten)]
    pub budget: Budget,
    #[command(flatten)]
    pub report: Report,
}

#[derive(Args)]
pub(super) struct Sides {
    /// A model, or `-`
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// An arena or a machine
    #[arg(value_hint = ValueHint::Other)]
    pub a: String,
    /// The arena or machine to compare it with
    #[arg(value_hint = ValueHint::Other)]
    pub b: String,
    /// Take B from this model
    #[arg(long, value_name = "FILE2", value_hint = ValueHint::FilePath)]
    pub with: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Fmt {
    /// Files, folders to search for *.arena, or `-` to print standard input formatted
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// Change nothing: list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub(super) struct Drawing {
    #[command(flatten)]
    pub selection: Selection,
    /// Draw this machine instead of an arena
    #[arg(long, value_name = "NAME", conflicts_with = "arena", value_hint = ValueHint::Other)]
    pub machine: Option<String>,
    /// The language of the diagram
    #[arg(long, value_enum, default_value_t)]
    pub format: GraphFormat,
}

#[derive(Args)]
pub(super) struct Import {
    /// .dot, .aut, .bnet, .aeon, .txt, .sbml, .csv, .tsv or .sif, or `-`; each gives a machine or an arena of its name
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub options: ImportOptions,
}

#[derive(Args)]
pub(super) struct Export {
    #[command(flatten)]
    pub selection: Selection,
    /// The language to write
    #[arg(long, value_enum)]
    pub format: ExportFormat,
}

#[derive(Args)]
pub(super) struct Selection {
    /// A model, or `-`
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// Work on this arena only
    #[arg(long, value_name = "NAME", value_hint = ValueHint::Other)]
    pub arena: Option<String>,
}

#[derive(Args)]
pub(super) struct Budget {
    /// Give up after exploring this many states
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_STATES, value_hint = ValueHint::Other)]
    pub max_states: usize,
}

#[derive(Args)]
pub(super) struct LargeBudget {
    /// Give up after the work that exploring this many states takes
    #[arg(long, value_name = "N", default_value_t = DEFAULT_LARGE_BUDGET, value_hint = ValueHint::Other)]
    max_states: usize,
}

impl LargeBudget {
    pub fn get(&self) -> Budget {
        Budget { max_states: self.max_states }
    }
}

#[derive(Args)]
pub(super) struct Report {
    /// Print for people or for programs
    #[arg(long, value_enum, default_value_t)]
    pub format: ReportFormat,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum ReportFormat {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum VerifyFormat {
    #[default]
    Text,
    Json,
    Junit,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(super) enum ExpandFormat {
    #[default]
    Text,
    Json,
    Arena,
    Aut,
    Dot,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(super) enum GraphFormat {
    #[default]
    Dot,
    Mermaid,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum ExportFormat {
    /// The arena and its assertions, for NuSMV
    Smv,
    /// A Boolean network, for an arena whose nodes have two states and no choice
    Bnet,
}
