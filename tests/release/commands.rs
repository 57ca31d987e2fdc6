//! Asks the command line about a release's files. Standard error is prose, and is never compared.

use serde_json::{Deserializer, Map, Value, json};

use crate::answers::{Answers, set};
use crate::folder::{Folder, Run};
use crate::release::Release;

/// What later releases may add to the diagnostics of a file. Hints always, and errors never.
#[derive(Clone, Copy)]
pub enum Warnings {
    /// The file has no fault beyond those that the release reported.
    Counted,
    MayBeAdded,
}

impl Release {
    /// Runs a line of shell in a copy of `files/`.
    pub fn run(self, line: &str) -> Run {
        let (arena, files) = (self.binary(), self.path("files"));
        Folder::new().shell(&format!(
            "set -o pipefail; arena() {{ {arena:?} \"$@\"; }}; cp -R {files:?} files; cd files; {line}"
        ))
    }

    /// Compares the exit code of each line, and whatever JSON it prints.
    pub fn check(
        self,
        topic: &str,
        warnings: Warnings,
        lines: impl IntoIterator<Item = impl AsRef<str>>,
    ) {
        let mut answers = Answers::default();
        for line in lines {
            answers.add(line.as_ref(), self.answer(line.as_ref(), warnings));
        }
        answers.are_as_in(self, topic);
    }

    fn answer(self, line: &str, warnings: Warnings) -> Value {
        let run = self.run(line);
        if !line.contains("--format json") {
            return json!({ "exit": run.code });
        }
        let printed = Deserializer::from_str(&run.stdout).into_iter().map(Result::unwrap);
        let printed = printed.map(|value| match value {
            Value::Array(diagnostics) => by_place(diagnostics, warnings),
            other => other,
        });
        json!({ "exit": run.code, "json": Vec::from_iter(printed) })
    }

    /// Compares all that each line prints.
    pub fn check_printed(self, lines: &[&str]) {
        let mut answers = Answers::default();
        for &line in lines {
            answers.add(line, self.run(line).ok().into());
        }
        answers.are_as_in(self, "printed");
    }

    /// Compares the flags in the help of these commands, which spaces separate, and of `arena`.
    pub fn check_flags(self, commands: &str) {
        let mut answers = Answers::default();
        for command in commands.split(' ').chain([""]) {
            let help = self.run(&format!("arena {command} -h")).ok();
            let options = help.lines().map(str::trim).filter(|line| line.starts_with('-'));
            let words = options.flat_map(|line| line.split([' ', ',']).take(3));
            let flags = words.filter(|word| word.starts_with('-'));
            answers.add(format!("arena {command}").trim(), set(flags));
        }
        answers.are_as_in(self, "flags");
    }

    /// A formatted file without comments has the same statements on one line, and with a line for
    /// each word.
    pub fn check_layouts(self, file: &str) {
        let statements = |line: &str| self.run(&format!("{line} | grep .")).ok();
        let written = statements(&format!("cat {file}"));
        for layout in [r"tr '\n' ' '", r"tr -s ' ' '\n'"] {
            assert!(statements(&format!("{layout} <{file} | arena fmt -")) == written, "{layout}");
        }
    }
}

fn by_place(diagnostics: Vec<Value>, warnings: Warnings) -> Value {
    let count = |level| diagnostics.iter().filter(|found| found["severity"] == level).count();
    let (counted, counts) = match warnings {
        Warnings::Counted => ("errors and warnings", json!([count("error"), count("warning")])),
        Warnings::MayBeAdded => ("errors", count("error").into()),
    };
    let mut all = Map::from_iter([(counted.into(), counts)]);
    for found in diagnostics {
        let code = found["code"].as_str().unwrap();
        all.insert(format!("{}:{} {code}", found["line"], found["column"]), found);
    }
    all.into()
}
