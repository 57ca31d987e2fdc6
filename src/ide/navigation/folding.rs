//! The runs of lines that can be folded away.

use rustc_hash::FxHashSet;

use crate::analysis::File;
use crate::syntax::{CommentKind, TextRange, TextSize};
use crate::text::is_space;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FoldKind {
    Code,
    Comment,
    Imports,
    /// From `// region` to `// endregion`.
    Region,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fold {
    /// Counted from 0. It stays visible.
    pub first_line: u32,
    pub last_line: u32,
    pub kind: FoldKind,
}

/// Declarations first, so that a client which takes only so many keeps those.
pub(crate) fn folds(file: &File) -> Vec<Fold> {
    let declarations = || {
        let items = file.tree().items();
        items.filter(|item| item.as_machine().is_some() || item.as_arena().is_some())
    };
    let statements = declarations().flat_map(|item| item.statements().skip(1));
    let mut folds: Vec<Fold> = (declarations().map(|item| code(file, item.range())))
        .chain(imports(file))
        .chain(comments(file))
        .chain(statements.map(|statement| code(file, statement.range())))
        .filter(|fold| fold.first_line < fold.last_line)
        .collect();
    let mut first_lines = FxHashSet::default();
    folds.retain(|fold| first_lines.insert(fold.first_line));
    folds
}

fn lines(file: &File, range: TextRange, kind: FoldKind) -> Fold {
    let line = |offset: TextSize| file.text().byte_to_line(offset.into()) as u32;
    Fold { first_line: line(range.start()), last_line: line(range.end()), kind }
}

/// Leaves out a last line on which something else starts.
fn code(file: &File, range: TextRange) -> Fold {
    let fold = lines(file, range, FoldKind::Code);
    let is_shared = || {
        let next = file.tree().statements_from(range.end() + TextSize::new(1)).next();
        next.is_some_and(|next| next.range().start() < file.line_at(range.end()).end())
    };
    let shared = u32::from(fold.first_line < fold.last_line && is_shared());
    Fold { last_line: fold.last_line - shared, ..fold }
}

fn imports(file: &File) -> Vec<Fold> {
    let items: Vec<_> = file.tree().items().collect();
    (items.chunk_by(|a, b| a.as_import().is_some() == b.as_import().is_some()))
        .filter(|run| run[0].as_import().is_some())
        .map(|run| lines(file, run[0].range().cover(run[run.len() - 1].range()), FoldKind::Imports))
        .collect()
}

/// Regions, and runs of comments of one kind that have their lines to themselves.
fn comments(file: &File) -> Vec<Fold> {
    let (mut regions, mut open_regions) = (Vec::new(), Vec::new());
    let mut runs: Vec<(Fold, CommentKind)> = Vec::new();
    for comment in file.tree().comments() {
        let start = comment.range.start();
        if !file.slice(TextRange::new(file.line_at(start).start(), start)).chars().all(is_space) {
            continue;
        }
        let line = lines(file, comment.range, FoldKind::Comment);
        match (marker(&file.slice(comment.range)), runs.last_mut()) {
            (Some("region"), _) => open_regions.push(Fold { kind: FoldKind::Region, ..line }),
            (Some("endregion"), _) => regions
                .extend(open_regions.pop().map(|open| Fold { last_line: line.last_line, ..open })),
            (_, Some((run, kind)))
                if *kind == comment.kind && run.last_line + 1 == line.first_line =>
            {
                run.last_line = line.last_line;
            }
            _ => runs.push((line, comment.kind)),
        }
    }
    regions.into_iter().chain(runs.into_iter().map(|(run, _)| run)).collect()
}

/// The `region` of `// region` and of `// region: any title`.
fn marker(comment: &str) -> Option<&str> {
    comment.strip_prefix("//")?.split(':').next().map(str::trim)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::analysis::fixture;

    #[test]
    fn long_guards_and_assertions_fold() {
        let file = fixture::file(
            "machine M {\ns -> s when a\nand b\n}\narena A {\ninputs {\na,\n}\nassert never (\na\n)\n}",
        );
        let lines: Vec<_> = folds(&file).iter().map(|f| (f.first_line, f.last_line)).collect();
        assert_eq!(lines, [(0, 3), (4, 11), (1, 2), (5, 7), (8, 10)]);
    }

    #[test]
    fn declarations_imports_comments_regions_and_long_statements_fold() {
        let text = [
            "import \"a\"",
            "import \"b\"",
            "// One",
            "// region of the gene",
            "/// Three",
            "/// Four",
            "machine M { // not part of a run",
            "  // alone",
            "  inputs {",
            "    a,",
            "  }",
            "} machine OneLine { state s }",
            "arena Unclosed {",
            "  // region: sugar",
            "  node a",
            "  // endregion",
            "  // endregion",
            "  a ->",
        ];
        for line_break in ["\n", "\r\n", "\r"] {
            let shown: String = (folds(&fixture::file(&text.join(line_break))).iter())
                .map(|fold| format!("{}-{} {:?}\n", fold.first_line, fold.last_line, fold.kind))
                .collect();
            expect![[r#"
                6-10 Code
                12-17 Code
                0-1 Imports
                13-15 Region
                2-3 Comment
                4-5 Comment
                8-10 Code
            "#]]
            .assert_eq(&shown);
        }
    }
}
