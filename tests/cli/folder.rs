//! A scratch folder with the example models in it, and a way to run `arena` there.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use expect_test::Expect;

const ARENA: &str = env!("CARGO_BIN_EXE_arena");
const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const HANG: Duration = Duration::from_secs(600);

pub struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    /// Absent if a signal ended the process.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        for example in fs::read_dir(Path::new(ROOT).join("examples")).unwrap() {
            let example = example.unwrap();
            folder.write(example.file_name().to_str().unwrap(), fs::read(example.path()).unwrap());
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Folder {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are separated by spaces.
    pub fn run(&self, arguments: &str) -> Run {
        self.pipe("", arguments)
    }

    pub fn pipe(&self, input: impl AsRef<[u8]>, arguments: &str) -> Run {
        self.finish(Command::new(ARENA).args(arguments.split_whitespace()), input.as_ref())
    }

    /// Runs a script in which `$ARENA` is the binary.
    pub fn shell(&self, script: &str) -> Run {
        self.finish(Command::new("bash").args(["-c", script]).env("ARENA", ARENA), b"")
    }

    fn finish(&self, command: &mut Command, input: &[u8]) -> Run {
        command.current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_vec());
        thread::spawn(move || stdin.write_all(&input));
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || sender.send(child.wait_with_output().unwrap()));
        let output = receiver.recv_timeout(HANG).unwrap_or_else(|_| panic!("{command:?} hangs"));
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Run {
        assert_eq!(self.code, Some(code), "{:.2000}\n{:.2000}", self.stdout, self.stderr);
        self
    }

    /// The output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        self.exits(0).stdout
    }

    /// Asserts that there is no result, only a message that names the cause.
    #[track_caller]
    pub fn refuses(self, code: i32, cause: &str) {
        let run = self.exits(code);
        assert_eq!(run.stdout, "");
        assert!(run.stderr.contains(cause), "{:.2000}", run.stderr);
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON: {self:?}"))
    }

    /// The code of each diagnostic in the JSON of `check`.
    pub fn codes(&self) -> Vec<String> {
        let code = |found: &serde_json::Value| found["code"].as_str().unwrap().to_owned();
        self.json().as_array().unwrap().iter().map(code).collect()
    }

    /// Compares standard output, standard error (marked with `!`) and the exit code.
    pub fn shows(&self, expected: Expect) {
        let messages: String = self.stderr.lines().map(|line| format!("! {line}\n")).collect();
        let shown = format!("{}{messages}exit {}\n", self.stdout, self.code.unwrap());
        expected.assert_eq(&shown.replace("! \n", "!\n"));
    }
}

/// The files of one kind in a collection of real automata that is not part of the project.
pub fn real_files(collection: &str, extension: &str) -> Vec<PathBuf> {
    let data = std::env::var_os("ARENA_DATA").expect("ARENA_DATA names the collections' folder");
    let entries = fs::read_dir(Path::new(&data).join(collection)).expect("the collection is there");
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|found| found == extension));
    files.sort();
    files
}
