//! A model that a command was given, and the declarations that its arguments name.

pub(super) mod excerpt;
mod warnings;

use std::path::Path;
use std::sync::Arc;

use super::exit::{Failure, Outcome, Status};
use super::input;
use super::terminal::{output, progress};
use crate::analysis::{
    ArenaDecl, ArenaModel, ClosedModel, Diagnostic, File, MachineDecl, Module, Stage, Workspace,
};
use crate::files::{RealFileSystem, canonical_path};
use crate::text::{Name, listing, visible};

/// How many errors explain a refusal. `arena check` shows the rest.
const SHOWN_ERRORS: usize = 5;
const LISTED_NAMES: usize = 30;
const HOW_TO_CLOSE: &str =
    "This needs a closed arena: declare what comes from outside, if only with `inputs {}`";

#[derive(Clone)]
pub(super) struct Model {
    /// As the user gave it.
    pub name: String,
    pub file: Arc<File>,
}

impl Model {
    /// Refuses a model with errors.
    pub fn load(path: &Path) -> Outcome<Model> {
        let model = Model::analyze(path, &input::read_model(path)?.text)?;
        model.require_no_errors()?;
        Ok(model)
    }

    /// Standard input counts as a file named `-` in the current folder.
    pub fn analyze(path: &Path, text: &str) -> Outcome<Model> {
        progress::set(format!("Analyzing {}", input::shown(path)));
        let (mut workspace, key) = (Workspace::new(Arc::new(RealFileSystem)), canonical_path(path));
        workspace.open(&key, text);
        Model::in_workspace(workspace, &key, input::name(path))
    }

    /// A file that another one imports.
    pub fn imported(path: &Path) -> Outcome<Model> {
        Model::in_workspace(
            Workspace::new(Arc::new(RealFileSystem)),
            path,
            excerpt::relative_name(path),
        )
    }

    fn in_workspace(mut workspace: Workspace, key: &Path, name: String) -> Outcome<Model> {
        match workspace.file(key) {
            Ok(file) => Ok(Model { name, file }),
            Err(cause) => {
                Err(Status::Unusable.because(format!("cannot read {}: {cause}", visible(&name))))
            }
        }
    }

    pub fn shown(&self) -> String {
        visible(&self.name).into_owned()
    }

    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        excerpt::render(&self.file, &self.file, &self.name, diagnostic)
    }

    /// The imported files with an error in something that an arena needs.
    pub fn broken_imports(&self) -> impl Iterator<Item = &Module> {
        (self.file.arenas().filter(|arena| arena.model().is_none()))
            .flat_map(ArenaDecl::broken_imports)
    }

    pub fn require_no_errors(&self) -> Outcome<()> {
        let errors = self.file.diagnostics(Stage::Errors);
        if !errors.is_empty() {
            return Err(self.refusal(&errors));
        }
        self.broken_imports().next().map_or(Ok(()), |module| Err(blame(module)))
    }

    fn refusal(&self, errors: &[Diagnostic]) -> Failure {
        errors.iter().take(SHOWN_ERRORS).for_each(|error| output::note_styled(&self.render(error)));
        let more = if errors.len() > SHOWN_ERRORS { "; `arena check` shows more" } else { "" };
        Status::Rejected.because(format!("{} has errors{more}", self.shown()))
    }

    /// The named arena, or all of them.
    pub fn arenas(&self, name: Option<&str>) -> Outcome<Vec<(ArenaDecl<'_>, &ArenaModel)>> {
        let arenas = match name {
            None => self.file.arenas().collect(),
            Some(name) => {
                let arena = self.file.arena_named(Name::new(name));
                vec![arena.ok_or_else(|| self.lacks("arena", name, self.arena_names()))?]
            }
        };
        let with_model = |arena| Some((arena, ArenaDecl::model(arena)?));
        arenas.into_iter().map(with_model).collect::<Option<_>>().ok_or_else(|| self.refusal(&[]))
    }

    /// The named arena, or the only one.
    pub fn arena(&self, name: Option<&str>) -> Outcome<(ArenaDecl<'_>, &ArenaModel)> {
        let problem = match self.arenas(name)?[..] {
            [only] => return Ok(only),
            [] => "declares no arena".to_owned(),
            _ => format!("has several arenas; pick one with --arena: {}", list(self.arena_names())),
        };
        Err(Status::Unusable.because(format!("{} {problem}", self.shown())))
    }

    /// The named arena, which must be closed, or else the only closed one.
    pub fn closed_arena(&self, name: Option<&str>) -> Outcome<(ArenaDecl<'_>, &ClosedModel)> {
        let mut arenas = self.arenas(name)?;
        arenas.retain(|(arena, _)| arena.is_closed());
        let (arena, model) = match arenas[..] {
            [only] => only,
            [] if name.is_none() && self.arena_names().count() > 1 => {
                return Err(Status::Unusable
                    .because(format!("all arenas of {} are open. {HOW_TO_CLOSE}", self.shown())));
            }
            _ => self.arena(name)?,
        };
        let is_open = || {
            Status::Unusable
                .because(format!("arena {} is open. {HOW_TO_CLOSE}", arena.name().display()))
        };
        Ok((arena, model.closed().ok_or_else(is_open)?))
    }

    pub fn machine(&self, name: &str) -> Outcome<MachineDecl<'_>> {
        let machine = self.file.machine_named(Name::new(name));
        machine.ok_or_else(|| self.lacks("machine", name, self.machine_names()))
    }

    pub fn only_machine(&self) -> Outcome<Name> {
        let problem = match self.machine_names().collect::<Vec<_>>()[..] {
            [only] => return Ok(only),
            [] => "declares no arena and no machine".to_owned(),
            _ => format!("has no arena; pick one with --machine: {}", list(self.machine_names())),
        };
        Err(Status::Unusable.because(format!("{} {problem}", self.shown())))
    }

    pub fn arena_names(&self) -> impl Iterator<Item = Name> + Clone {
        self.file.arenas().map(ArenaDecl::name)
    }

    pub fn machine_names(&self) -> impl Iterator<Item = Name> + Clone {
        self.file.visible_machines().map(MachineDecl::name)
    }

    pub fn lacks(
        &self,
        kind: &str,
        name: &str,
        known: impl Iterator<Item = Name> + Clone,
    ) -> Failure {
        let (file, name, known) = (self.shown(), Name::new(name).display(), list(known));
        let known = if known.is_empty() { known } else { format!("; it has {known}") };
        Status::Unusable.because(format!("{file} has no {kind} named {name}{known}"))
    }
}

/// Shows the errors of an imported file.
pub(super) fn blame(module: &Module) -> Failure {
    match Model::imported(module.path()) {
        Ok(model) => model.refusal(&model.file.diagnostics(Stage::Errors)),
        Err(failure) => failure,
    }
}

fn list(names: impl Iterator<Item = Name> + Clone) -> String {
    listing(names.clone().take(LISTED_NAMES).map(Name::display), names.count())
}
