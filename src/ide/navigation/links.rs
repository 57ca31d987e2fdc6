//! Imports as links to their files.

use std::path::Path;

use crate::analysis::File;
use crate::syntax::{TextRange, TextSize};

#[derive(Debug)]
pub(crate) struct ImportLink<'a> {
    /// The path without its quotes.
    pub range: TextRange,
    pub path: &'a Path,
}

/// One for each import whose file can be read.
pub(crate) fn import_links(file: &File) -> Vec<ImportLink<'_>> {
    let quote = TextSize::of('"');
    (file.imports().iter())
        .filter_map(|import| {
            let quoted = import.token.range;
            let range = TextRange::new(quoted.start() + quote, quoted.end() - quote);
            Some(ImportLink { range, path: import.module.as_ref().ok()?.path() })
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::analysis::fixture;
    use crate::ide::navigation::testing::show_marks;

    #[test]
    fn only_readable_files_are_linked() {
        let file = fixture::file(
            "import \"./lib/a.arena\"\nimport \"missing.arena\"\nimport \"\n//- lib/a.arena\n",
        );
        let links = import_links(&file).into_iter();
        expect![[r#"
            import "«./lib/a.arena|/arena-fixture/lib/a.arena»"
        "#]]
        .assert_eq(&show_marks(&file, links.map(|l| (l.range, l.path.display().to_string()))));
    }
}
