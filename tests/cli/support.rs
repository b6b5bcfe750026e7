//! Running the binary in a scratch folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub const GRAPHLETS: &str = env!("CARGO_BIN_EXE_graphlets");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const KINDS: [&str; 3] = ["vertex", "edge", "edge --trees"];

pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// A folder that holds a copy of `data/`, and the karate club again as `graph.txt`.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for name in ["data", "data/TOY"] {
            fs::create_dir(folder.path(name)).unwrap();
            let entries = fs::read_dir(Path::new(ROOT).join(name)).unwrap().map(Result::unwrap);
            for entry in entries.filter(|entry| entry.path().is_file()) {
                fs::copy(entry.path(), folder.path(name).join(entry.file_name())).unwrap();
            }
        }
        fs::copy(folder.path("data/karate.txt"), folder.path("graph.txt")).unwrap();
        folder
    }

    /// The same, unless one of these programs is missing. In CI none may be.
    pub fn with_tools(tools: &str) -> Option<Self> {
        let folder = Self::new();
        if folder.run(&format!("hash {tools}")).code != Some(0) {
            assert!(std::env::var_os("CI").is_none(), "one of {tools} is missing");
            eprintln!("skipped: it needs {tools}");
            return None;
        }
        Some(folder)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// A shell script, to be run here with the binary on the PATH.
    pub fn command(&self, script: &str) -> Command {
        let folders = Path::new(GRAPHLETS).parent().map(PathBuf::from).into_iter();
        let path =
            std::env::join_paths(folders.chain(std::env::split_paths(&std::env::var_os("PATH").unwrap())));
        let mut command = Command::new("bash");
        command.args(["-o", "pipefail", "-c", script]).current_dir(self.0.path());
        command.env("PATH", path.unwrap()).env("LC_ALL", "C").stdin(Stdio::null());
        command
    }

    pub fn run(&self, script: &str) -> Outcome {
        let output = self.command(script).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { code: output.status.code(), stdout, stderr }
    }

    /// The output of a script that must succeed.
    pub fn ok(&self, script: &str) -> String {
        let outcome = self.run(script);
        assert_eq!(outcome.code, Some(0), "{script}: {}", outcome.stderr);
        outcome.stdout
    }

    /// A script must exit with `code`, print nothing, and say `reason`.
    pub fn fails(&self, script: &str, code: i32, reason: &str) {
        let outcome = self.run(script);
        assert_eq!((outcome.code, outcome.stdout.as_str()), (Some(code), ""), "{script}: {}", outcome.stderr);
        assert!(outcome.stderr.contains(reason), "{script}: {}", outcome.stderr);
    }
}

pub fn sorted(text: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = text.lines().collect();
    lines.sort_unstable();
    lines
}

/// A graph whose listing at k = 15 would never end.
pub fn huge_clique() -> String {
    (0..60).flat_map(|v| (0..v).map(move |u| format!("{u} {v}\n"))).collect()
}
