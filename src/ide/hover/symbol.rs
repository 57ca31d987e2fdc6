//! Hover on a symbol and on a parameter.

use super::heading;
use crate::analysis::{File, MachineDecl, Symbols};
use crate::ide::markup::Markup;
use crate::ide::signature;
use crate::text::{Name, plural};

const LISTED_ARENAS: usize = 5;

pub(super) fn describe_symbol(out: &mut Markup, file: &File, symbol: Name) {
    heading(out, "symbol", &symbol.display());
    let mut arenas = file.arenas().filter_map(|arena| {
        let is_input = arena.inputs().is_some_and(|inputs| inputs.contains(&symbol.key()));
        let mut users = Users { is_input, ..Users::default() };
        for (id, node) in arena.nodes_with_ids() {
            arena.symbols_of(id).inspect(|symbols| users.add(node.name, symbols, symbol));
        }
        users.is_used().then_some((arena, users))
    });
    for (arena, users) in arenas.by_ref().take(LISTED_ARENAS) {
        users.describe(out.line().text("In ").name(arena.name()).text(": "));
    }
    if let rest @ 1.. = arenas.count() {
        out.line().text(&format!("Used in {}.", plural(rest, "more arena")));
    }

    let mut users = Users::default();
    for machine in
        file.visible_machines().filter(|machine| machine.parameter_index(symbol).is_none())
    {
        users.add(machine.name(), &machine.symbols(), symbol);
    }
    for (verb, machines) in [("emit", users.emitters), ("read", users.readers)] {
        if !machines.is_empty() {
            out.line().text(&format!("Machines that {verb} it by this name: "));
            out.names(machines.into_iter(), None).text(".");
        }
    }
}

pub(super) fn describe_parameter(
    out: &mut Markup,
    machine: MachineDecl<'_>,
    index: usize,
    name: Name,
) {
    heading(out, "parameter", &name.display()).text(" of ").code(&signature::of_machine(machine));
    let symbols = machine.symbols();
    let role = match (symbols.emits(name), symbols.reads(name)) {
        (true, true) => "emits and reads",
        (true, false) => "emits",
        (false, true) => "reads",
        (false, false) => "never uses",
    };
    out.line().text(&format!(
        "The machine {role} it. Each node replaces it with its argument {}.",
        index + 1
    ));
}

#[derive(Default)]
struct Users {
    is_input: bool,
    emitters: Vec<Name>,
    readers: Vec<Name>,
}

impl Users {
    fn add(&mut self, user: Name, symbols: &Symbols, symbol: Name) {
        self.emitters.extend(symbols.emits(symbol).then_some(user));
        self.readers.extend(symbols.reads(symbol).then_some(user));
    }

    fn is_used(&self) -> bool {
        self.is_input || !self.emitters.is_empty() || !self.readers.is_empty()
    }

    fn describe(self, out: &mut Markup) {
        out.text(if self.is_input { "an input; " } else { "" });
        for (verb, users) in [("emitted by ", self.emitters), ("; read by ", self.readers)] {
            out.text(verb)
                .text(if users.is_empty() { "nobody" } else { "" })
                .names(users.into_iter(), None);
        }
        out.text(".");
    }
}
