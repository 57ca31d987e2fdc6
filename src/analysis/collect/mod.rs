//! Gathers a file's findings, and words those that are shown.

mod confusable;

use std::borrow::Cow;

use self::confusable::confusable_symbols;
use super::diagnostics::{
    Decision, Diagnostic, Findings, LISTED_NAMES, Outcome, Problem, Related, Severity,
    limit_diagnostics,
};
use super::file::{Declaration, Meaning};
use super::{ArenaDecl, Effort, File, Module};
use crate::behavior::Verdict;
use crate::limits::MAX_DIAGNOSTICS;
use crate::syntax::{TextRange, TextSize, Token};

/// How much to compute. Each stage includes those before it.
#[derive(Clone, Copy)]
pub(crate) enum Stage<'a> {
    Errors,
    /// All that takes linear time.
    Checks,
    /// With the verdict of each `mergeable` pending.
    Classes,
    /// Verdicts that the effort does not give stay pending.
    Verdicts(Effort<'a>),
}

impl File {
    /// The most severe first, and then in the order of the text.
    pub fn diagnostics(&self, stage: Stage<'_>) -> Vec<Diagnostic> {
        let only_errors = matches!(stage, Stage::Errors);
        let mut list = List { file: self, entries: Vec::new(), unlisted: 0, only_errors };
        list.file_level();
        for machine in self.machines() {
            list.add_findings(&machine.lowered().body.findings, || machine.start());
        }
        self.arenas().for_each(|arena| list.arena(arena));
        if matches!(stage, Stage::Classes | Stage::Verdicts(_)) {
            list.reducible_machines();
            self.arenas().for_each(|arena| list.mergeable(arena, stage));
        }
        list.into_diagnostics()
    }
}

type Location<'a> = (&'a Module, TextRange);

struct Entry<'a> {
    severity: Severity,
    range: TextRange,
    problem: Cow<'a, Problem>,
    related: Option<Location<'a>>,
}

struct List<'a> {
    file: &'a File,
    entries: Vec<Entry<'a>>,
    /// How many were counted and have no entry.
    unlisted: usize,
    only_errors: bool,
}

impl<'a> List<'a> {
    fn add(&mut self, range: TextRange, problem: Problem, related: Option<Location<'a>>) {
        let severity = problem.severity();
        if severity == Severity::Error || !self.only_errors {
            self.entries.push(Entry { severity, range, problem: Cow::Owned(problem), related });
        }
    }

    fn add_findings(&mut self, findings: &'a Findings, start: impl Fn() -> TextSize) {
        let (first, only_errors) = (self.entries.len(), self.only_errors);
        for finding in &findings.kept {
            let severity = finding.problem.severity();
            if only_errors && severity != Severity::Error {
                continue;
            }
            self.entries.push(Entry {
                severity,
                range: finding.range + start(),
                problem: Cow::Borrowed(&finding.problem),
                related: finding.related.map(|range| (&**self.file, range + start())),
            });
        }
        let count = if only_errors { findings.error_count() } else { findings.count() };
        self.unlisted += count - (self.entries.len() - first);
    }

    fn file_level(&mut self) {
        let file = self.file;
        if file.source.is_too_large() {
            self.add(TextRange::default(), Problem::FileTooLarge, None);
        }
        let mut errors = file.tree().errors();
        for error in errors.by_ref().take(MAX_DIAGNOSTICS + 1) {
            self.add(error.range, Problem::Syntax(Box::new(error)), None);
        }
        self.unlisted += errors.count();

        let imports = file.imports();
        for import in imports {
            if let Err(reason) = &import.module {
                let problem =
                    Problem::UnresolvedImport { path: import.token.name, reason: reason.clone() };
                self.add(import.token.range, problem, None);
            }
        }
        for &(repeat, first) in &file.scope.repeated_imports {
            let (repeat, first) = (imports[repeat].token, imports[first].token);
            self.add(repeat.range, Problem::RepeatedImport(repeat.name), Some((file, first.range)));
        }
        for (token, module, first) in confusable_symbols(file) {
            let problem = Problem::ConfusableSymbol { symbol: token.name, first: first.name };
            self.add(token.range, problem, Some((module, first.range)));
        }
        file.scope.clashes.iter().for_each(|&(later, first)| self.clash(later, first));
    }

    fn clash(&mut self, later: Meaning, first: Meaning) {
        let (module, Token { name, range, .. }) = self.declaration(first);
        let token = match (later, first) {
            // That is the imported file's own mistake.
            (Meaning::Imported { module: a, .. }, Meaning::Imported { module: b, .. })
                if a == b =>
            {
                return;
            }
            (Meaning::Imported { module, .. }, _) => self.file.scope.imported[module as usize].0,
            _ => self.declaration(later).1,
        };
        let problem = Problem::Duplicate { name, later: token.declared() };
        self.add(token.range, problem, Some((module, range)));
    }

    fn declaration(&self, meaning: Meaning) -> (&'a Module, Token) {
        match self.file.declaration(meaning) {
            Declaration::Machine(machine) => (machine.module(), machine.name_token()),
            Declaration::Arena(arena) => (self.file, arena.name_token()),
        }
    }

    fn arena(&mut self, arena: ArenaDecl<'a>) {
        let bound = &arena.checked().bound;
        self.add_findings(&bound.lowered.body.findings, || arena.start());
        self.add_findings(&bound.errors, || arena.start());
        if bound.is_sound && arena.model().is_none() {
            self.add(arena.name_token().range, Problem::InstancesTooLarge(arena.name()), None);
        } else if !self.only_errors {
            self.add_findings(bound.link_findings(), || arena.start());
        }
    }

    fn reducible_machines(&mut self) {
        for machine in self.file.machines() {
            let Some(model) = machine.model() else { continue };
            let minimum = model.minimum().state_count();
            if minimum < model.minimum_state_of().iter().flatten().count() {
                let states = model.template().state_count();
                let problem = Problem::RedundantStates { machine: machine.name(), states, minimum };
                self.add(machine.name_token().range, problem, None);
            }
        }
        for class in self.file.bisimilar_machines() {
            let first = class[0];
            for machine in &class[1..] {
                if std::ptr::eq(machine.module(), &**self.file) {
                    let problem = Problem::EquivalentMachines {
                        machine: machine.name(),
                        earlier: first.name(),
                    };
                    self.add(
                        machine.name_token().range,
                        problem,
                        Some((first.module(), first.name_token().range)),
                    );
                }
            }
        }
    }

    fn mergeable(&mut self, arena: ArenaDecl<'a>, stage: Stage<'_>) {
        let Some(model) = arena.model() else { return };
        let verdicts = match stage {
            Stage::Verdicts(effort) => model.class_verdicts(effort).ok(),
            _ => None,
        };
        for (index, class) in model.groups().iter().enumerate() {
            let outcome = match &verdicts {
                _ if !model.is_reducible(class) => Outcome::RemovesNothing,
                Some(verdicts) => Outcome::Decided(match &verdicts[index] {
                    Verdict::Preserved(_) => Decision::Preserved,
                    Verdict::Changed(change) => {
                        Decision::Changed(change.cause.map(|cause| arena.named_cause(cause)))
                    }
                    Verdict::NotVerified => Decision::NotVerified,
                }),
                None => Outcome::Pending,
            };
            let first =
                class.iter().take(LISTED_NAMES).map(|&node| arena.node(node).name).collect();
            let problem = Problem::Mergeable { first, count: class.len(), outcome };
            self.add(
                arena.node(class[1]).range,
                problem,
                Some((self.file, arena.node(class[0]).range)),
            );
        }
    }

    fn into_diagnostics(mut self) -> Vec<Diagnostic> {
        let mut entries = std::mem::take(&mut self.entries);
        let total = entries.len() + self.unlisted;
        entries.sort_by_key(|entry| (entry.severity, entry.range.start()));
        if let Some(first_hidden) = limit_diagnostics(&mut entries, |entry| entry.problem.code()) {
            entries.push(Entry {
                severity: first_hidden.severity.min(Severity::Information),
                range: first_hidden.range,
                problem: Cow::Owned(Problem::TooManyDiagnostics(total - MAX_DIAGNOSTICS)),
                related: None,
            });
        }
        entries.into_iter().map(|entry| self.word(entry)).collect()
    }

    fn word(&self, Entry { severity, range, problem, mut related }: Entry<'a>) -> Diagnostic {
        if let Problem::ArgumentCount { machine, .. } = *problem {
            related = self.file.machine_named(machine).map(|m| (m.module(), m.name_token().range));
        }
        let related = related.map(|(module, range)| Related {
            path: (!std::ptr::eq(module, &**self.file)).then(|| module.path().to_owned()),
            range,
            message: problem.related_message(),
        });
        let (code, message) = (problem.code(), problem.message());
        Diagnostic { range, code, severity, message, related, problem: problem.into_owned() }
    }
}
