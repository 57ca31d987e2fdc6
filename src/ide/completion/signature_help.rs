//! The parameters of the machine whose arguments are being typed.

use super::menu::prose;
use crate::analysis::File;
use crate::ide::markup::Format;
use crate::syntax::{Role, TextRange, TextSize, ast};

#[derive(Debug)]
pub(crate) struct SignatureHelp {
    /// `Gene(off, active, product)`
    pub label: String,
    /// Where each stands in the label.
    pub parameters: Vec<TextRange>,
    /// The number of parameters if the cursor is in an argument too many.
    pub active: usize,
    pub documentation: Option<String>,
}

pub(crate) fn signature_help(
    file: &File,
    offset: TextSize,
    format: Format,
) -> Option<SignatureHelp> {
    let statement = file.tree().statement_before(offset)?.cast::<ast::Node>()?;
    let machine = file.machine_named(statement.machine()?.name)?;
    let typed = (statement.tokens().skip_while(|token| token.role != Role::OpenParen))
        .take_while(|token| token.range.start() < offset);
    let last = typed.clone().last()?;
    let is_closed =
        typed.clone().any(|token| matches!(token.role, Role::CloseParen | Role::Semicolon));
    // A list that was never closed ends with its line, unless it asks for more.
    let is_left_behind = statement.range().end() < file.line_at(offset).start()
        && !matches!(last.role, Role::Comma | Role::OpenParen);
    if is_closed || is_left_behind || file.tree().comment_at(offset).is_some() {
        return None;
    }

    let (mut label, mut parameters) = (machine.name().display() + "(", Vec::new());
    for parameter in machine.parameters() {
        label += if parameters.is_empty() { "" } else { ", " };
        let name = parameter.name.display();
        parameters.push(TextRange::at(TextSize::of(&label), TextSize::of(&name)));
        label += &name;
    }
    let documentation = machine.module().documentation(machine.name_token().range.start());
    Some(SignatureHelp {
        label: label + ")",
        active: typed.filter(|token| token.is_comma()).count().min(parameters.len()),
        parameters,
        documentation: documentation.map(|text| prose(&text, format)),
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::analysis::fixture;

    fn help(statement: &str) -> Option<SignatureHelp> {
        let (file, offset) = fixture::file_at(&format!(
            "import \"lib.arena\"\narena A {{\n{statement}\na -> b\n}}\n\
             //- lib.arena\n/// A *gene*.\nmachine Gene(é, \"b, c\") {{ state s }}"
        ));
        signature_help(&file, offset, Format::Markdown)
    }

    #[test]
    fn the_active_parameter_follows_the_cursor() {
        let statements = [
            "node a: Gene($0",
            "node a: Gene($0)",
            "node a, b: Gene(x$0, y)",
            "node a: Gene(\"x, y\", $0",
            "node a: Gene(x,\n$0",
            "node a: Gene(x, y\n$0)",
            "node a: Gene(x, y, z, $0)",
            "node a: Gene$0(x, y)",
            "node a: Gene(x, y)$0",
            "node a: Gene(x\n$0",
            "node a: Gene(x, // $0\ny)",
            "node a: Missing($0)",
        ];
        let shown = statements.map(|statement| {
            let active = help(statement).map_or("no help".to_owned(), |help| {
                help.parameters.get(help.active).map_or("none", |&at| &help.label[at]).to_owned()
            });
            format!("{} => {active}\n", statement.replace('\n', "⏎"))
        });
        expect![[r#"
            node a: Gene($0 => é
            node a: Gene($0) => é
            node a, b: Gene(x$0, y) => é
            node a: Gene("x, y", $0 => "b, c"
            node a: Gene(x,⏎$0 => "b, c"
            node a: Gene(x, y⏎$0) => "b, c"
            node a: Gene(x, y, z, $0) => none
            node a: Gene$0(x, y) => no help
            node a: Gene(x, y)$0 => no help
            node a: Gene(x⏎$0 => no help
            node a: Gene(x, // $0⏎y) => no help
            node a: Missing($0) => no help
        "#]]
        .assert_eq(&shown.concat());
    }

    #[test]
    fn it_shows_the_machine_and_its_documentation() {
        let SignatureHelp { label, documentation, .. } = help("node a: Gene($0").unwrap();
        expect![[r#"
            Gene(é, "b, c")
            A \*gene\*.
        "#]]
        .assert_eq(&format!("{label}\n{}\n", documentation.unwrap()));
    }
}
