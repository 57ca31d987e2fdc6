//! Gathers a file's findings, and words those that are shown.

mod assertions;
mod classes;
mod confusable;
mod coverage;
mod warnings;

use self::confusable::confusable_symbols;
pub(crate) use self::warnings::Topic;
use super::diagnostics::{Diagnostic, Findings, Problem, Related, Severity, limit_diagnostics};
use super::file::{Declaration, Meaning};
use super::{ArenaDecl, Effort, File, MachineDecl, Module};
use crate::limits::MAX_DIAGNOSTICS;
use crate::syntax::{TextRange, TextSize, Token};

/// How much to compute. Each stage includes those before it.
#[derive(Clone, Copy)]
pub(crate) enum Stage<'a> {
    /// All that leaves a declaration or an assertion without meaning, so not `assertion-fails`.
    Errors,
    /// All that takes linear time.
    Checks,
    /// With the verdict of each `mergeable` pending.
    #[cfg(any(test, fuzzing))]
    Classes,
    /// With assertions checked. Of the next stage it shows what is cached.
    Assertions(Effort<'a>),
    /// Verdicts that the effort does not give stay pending.
    Verdicts(Effort<'a>),
}

impl File {
    /// The most severe first, and then in the order of the text.
    pub fn diagnostics(&self, stage: Stage<'_>) -> Vec<Diagnostic> {
        let only_errors = matches!(stage, Stage::Errors);
        let mut list = List::new(self, if only_errors { Severity::Error } else { Severity::Hint });
        list.file_level();
        let machines = self.machines().filter(|machine| machine.lowered().has_findings());
        machines.for_each(|machine| list.machine(machine));
        self.arenas().for_each(|arena| list.arena(arena));
        let (assertions, verdicts) = match stage {
            Stage::Errors | Stage::Checks => return list.into_diagnostics(),
            #[cfg(any(test, fuzzing))]
            Stage::Classes => (None, None),
            Stage::Assertions(effort) => (Some(effort), Some(effort.cached())),
            Stage::Verdicts(effort) => (Some(effort), Some(effort)),
        };
        list.reducible_machines();
        if let Some(effort) = assertions {
            self.arenas().flat_map(ArenaDecl::assertions).for_each(|it| list.assertion(it, effort));
        }
        self.arenas().for_each(|arena| list.mergeable(arena, verdicts));
        verdicts.into_iter().for_each(|effort| list.coverage(effort));
        list.into_diagnostics()
    }
}

type Location<'a> = (&'a Module, TextRange);

struct Entry<'a> {
    severity: Severity,
    range: TextRange,
    problem: Problem,
    related: Option<Location<'a>>,
}

struct List<'a> {
    file: &'a File,
    entries: Vec<Entry<'a>>,
    /// How many were counted and have no entry.
    unlisted: usize,
    /// The mildest that is listed.
    least: Severity,
}

impl<'a> List<'a> {
    fn new(file: &'a File, least: Severity) -> Self {
        List { file, entries: Vec::new(), unlisted: 0, least }
    }

    fn add(&mut self, range: TextRange, problem: Problem, related: Option<Location<'a>>) {
        let severity = problem.severity();
        if severity <= self.least {
            self.entries.push(Entry { severity, range, problem, related });
        }
    }

    fn add_findings(
        &mut self,
        module: &'a Module,
        findings: &Findings,
        start: impl Fn() -> TextSize,
    ) {
        let first = self.entries.len();
        for finding in &findings.kept {
            let related = finding.related.map(|range| (module, range + start()));
            self.add(finding.range + start(), finding.problem.clone(), related);
        }
        self.unlisted += findings.count(self.least) - (self.entries.len() - first);
    }

    fn machine(&mut self, machine: MachineDecl<'a>) {
        let (module, lowered) = (machine.module(), machine.lowered());
        self.add_findings(module, &lowered.body.findings, || machine.start());
        if self.least > Severity::Error
            && let Some(findings) = lowered.state_findings(self.file.start_states(machine))
        {
            self.add_findings(module, &findings, || machine.start());
        }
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
        self.add_findings(self.file, &bound.lowered.body.findings, || arena.start());
        self.add_findings(self.file, &bound.errors, || arena.start());
        if bound.is_sound && arena.model().is_none() {
            self.add(arena.name_token().range, Problem::InstancesTooLarge(arena.name()), None);
        } else if self.least > Severity::Error {
            self.add_findings(self.file, bound.link_findings(), || arena.start());
        }
    }

    fn into_diagnostics(mut self) -> Vec<Diagnostic> {
        let mut entries = std::mem::take(&mut self.entries);
        let total = entries.len() + self.unlisted;
        // Quick fixes come in this order, so a quieted code still leads at its own place.
        entries.sort_by_key(|it| (it.severity, it.range.start(), it.problem.code().severity()));
        if let Some(first_hidden) = limit_diagnostics(&mut entries, |entry| entry.problem.code()) {
            entries.push(Entry {
                severity: first_hidden.severity.min(Severity::Information),
                range: first_hidden.range,
                problem: Problem::TooManyDiagnostics(total - MAX_DIAGNOSTICS),
                related: None,
            });
        }
        entries.into_iter().map(|entry| self.word(entry)).collect()
    }

    fn word(&self, Entry { severity, range, problem, mut related }: Entry<'a>) -> Diagnostic {
        if let Problem::ArgumentCount { machine, .. } = problem {
            related = self.file.machine_named(machine).map(|m| (m.module(), m.name_token().range));
        }
        let related = related.map(|(module, range)| Related {
            path: (!std::ptr::eq(module, &**self.file)).then(|| module.path().to_owned()),
            range,
            message: problem.related_message(),
        });
        let (code, message) = (problem.code(), problem.message());
        Diagnostic { range, code, severity, message, related, problem }
    }
}
