//! Hover: what a name stands for, what it is equivalent to, and whether it may be merged.

mod arena;
mod machine;
mod node;
mod symbol;
#[cfg(test)]
mod tests;
mod verdict;

use super::markup::{Format, Markup};
use crate::analysis::{Effort, File, Import, Module, Target};
use crate::syntax::{TextRange, TextSize, Token};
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
    let (token, target) = file.target_at(offset)?;
    let mut markup = Markup::new(format);
    let out = &mut markup;
    match target {
        Target::Import(import) => describe_import(out, import)?,
        Target::Machine(machine) => machine::describe_machine(out, file, machine),
        Target::State(machine, state) => machine::describe_state(out, machine, state),
        Target::Parameter(machine, index) => {
            symbol::describe_parameter(out, machine, index, token.name)
        }
        Target::Symbol(name) => symbol::describe_symbol(out, file, name),
        Target::Arena(arena) => arena::describe(out, arena, effort),
        Target::Node(arena, node) => node::describe(out, arena, node, effort),
    }
    Some(Hover { range: token.range, text: markup.finish() })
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
