//! Hover: what a name stands for, what it is equivalent to, and whether it may be merged.

mod arena;
mod closed;
mod in_step;
mod keyword;
mod machine;
mod node;
mod symbol;
#[cfg(test)]
mod tests;
mod verdict;

use super::markup::{Format, Markup};
use crate::analysis::{Effort, File, Import, Module, Target};
use crate::syntax::{TextRange, TextSize, Token, ast};
use crate::text::plural;

#[derive(Debug)]
pub(crate) struct Hover {
    pub range: TextRange,
    pub text: String,
}

pub(crate) fn hover<'a>(
    file: &File,
    offset: TextSize,
    format: Format,
    effort: impl Into<Effort<'a>>,
) -> Option<Hover> {
    let effort = effort.into();
    let (statement, token) = file.tree().token_at(offset)?;
    let mut markup = Markup::new(format);
    let range = match file.target_of(token) {
        Some(target) => describe(&mut markup, file, token, target, effort).map(|()| token.range),
        None => keyword::describe(&mut markup, file, statement, token),
    };
    let assertion =
        statement.cast::<ast::Assertion>().and_then(|_| file.assertion_at(token.range.end()));
    let has_verdict = assertion.is_some_and(|it| closed::assertion(&mut markup, it, effort));
    let range = range.or(has_verdict.then(|| statement.range()))?;
    Some(Hover { range, text: markup.finish() })
}

fn describe(
    out: &mut Markup,
    file: &File,
    token: Token,
    target: Target<'_>,
    effort: Effort<'_>,
) -> Option<()> {
    match target {
        Target::Import(import) => describe_import(out, import)?,
        Target::Machine(machine) => machine::describe_machine(out, file, machine),
        Target::State(machine, state) => machine::describe_state(out, file, machine, state),
        Target::Parameter(machine, index) => {
            symbol::describe_parameter(out, machine, index, token.name)
        }
        Target::Symbol(name) => symbol::describe_symbol(out, file, name),
        Target::Arena(arena) => arena::describe(out, arena, effort),
        Target::Node(arena, node) => node::describe(out, arena, node, effort),
    }
    Some(())
}

fn describe_import(out: &mut Markup, import: &Import) -> Option<()> {
    let machines = import.module.as_ref().ok()?.machines();
    heading(out, "import", &import.token.name.display())
        .text(&format!(", {}", plural(machines.len(), "machine")));
    if machines.len() > 0 {
        out.line().text("Brings in ").names(machines.map(|machine| machine.name()), None).text(".");
    }
    Some(())
}

fn heading<'a>(out: &'a mut Markup, kind: &str, declaration: &str) -> &'a mut Markup {
    out.strong(kind).text(" ").code(declaration)
}

/// Returns whether the declaration has any.
fn documentation(out: &mut Markup, module: &Module, declaration: Token) -> bool {
    module.documentation(declaration.range.start()).map(|text| out.lines(&text)).is_some()
}
