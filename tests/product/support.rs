//! Runs the built program in a folder of its own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

pub const MACHINES: [&str; 2] = ["pdp11", "prime"];

pub struct Scratch(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            status: output.status.code().unwrap_or(-1),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }
}

impl Ran {
    /// Its standard output, which it must have ended with status 0.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.out, self.err);
        self.out
    }

    /// It must have failed by itself, with one line that holds `cause`.
    #[track_caller]
    pub fn refused(self, cause: &str) {
        assert_eq!((self.status, self.err.lines().count(), &*self.out), (125, 1, ""), "{}", self.err);
        assert!(self.err.contains(cause), "{cause:?} is not in {:?}", self.err);
    }
}

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    #[cfg_attr(not(unix), expect(unused_variables))]
    pub fn write_with_mode(&self, name: &str, bytes: impl AsRef<[u8]>, mode: u32) {
        self.write(name, bytes);
        #[cfg(unix)]
        std::fs::set_permissions(self.path(name), std::os::unix::fs::PermissionsExt::from_mode(mode))
            .unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// The user's own home disk is out of its reach.
    pub fn command(&self, words: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shellmound"));
        command.args(words).current_dir(self.0.path()).env("HOME", self.0.path()).env_remove("XDG_DATA_HOME");
        command
    }

    pub fn raw(&self, words: &[&str], input: &[u8]) -> Output {
        let mut child = self
            .command(words)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        })
    }

    pub fn shellmound(&self, words: &[&str]) -> Ran {
        self.raw(words, b"").into()
    }

    /// `shellmound run` under mashey.
    pub fn run(&self, machine: &str, words: &[&str]) -> Ran {
        self.shellmound(&[&["run", "--machine", machine, "--shell", "mashey"], words].concat())
    }

    /// Compiles one C file, and runs it in the guest.
    pub fn compile_and_run(&self, machine: &str, source: &Path) -> Ran {
        self.shellmound(&["cc", "--machine", machine, source.to_str().unwrap(), "-o", "program"]).ok();
        self.run(
            machine,
            &["--limit", "3000", "--put", "program", "-c", "mkdir empty; chdir empty; ../program"],
        )
    }
}

/// What a folder of the project holds whose extension is `extension`, sorted.
pub fn files_in(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().unwrap_or_default() == extension);
    paths.sort();
    assert!(!paths.is_empty());
    paths
}

/// A file that is other people's work, and so is not in the project.
pub fn media(name: &str) -> PathBuf {
    let folder = std::env::var_os("SHELLMOUND_MEDIA").expect("SHELLMOUND_MEDIA names the folder of media");
    let path = std::path::absolute(Path::new(&folder).join(name)).unwrap();
    assert!(path.exists(), "{} is missing", path.display());
    path
}
