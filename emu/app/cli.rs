//! The command line.

use crate::commands::disk::DiskCommand;
use crate::commands::lessons::Lessons;
use crate::commands::systems::SystemsCommand;
use crate::machines::MachineKind;
use crate::serve::Serve;
use crate::systems::catalogue;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use std::ffi::OsString;
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::time::{Duration, UNIX_EPOCH};

/// Boot a PDP-11 or a Prime 400 into a shell of the 1970s, or replay a command file on it.
///
/// With no command, shellmound boots.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
}

const PAPER: &str = "printer.txt";
/// The options of `boot` that a snapshot has already settled.
const FOR_A_NEW_MACHINE: [&str; 9] =
    ["machine", "shell", "put", "tools", "system", "date", "home", "attach", "ini"];

const EXAMPLES: &str = "\
Examples:
  shellmound                                    boot to a prompt
  shellmound run --shell mashey loopdump a b c  replay a command file
  shellmound systems add v6                     install Sixth Edition Unix
  shellmound boot v6                            boot it
  shellmound boot --attach rk0=v6.dsk           boot a disk of your own
  shellmound boot unix.ini                      follow a SIMH command file";

#[derive(Subcommand)]
pub enum Command {
    /// Boot a machine, with this terminal as its console
    Boot(Boot),
    /// Replay one command file on a fresh machine
    #[command(override_usage = "shellmound run [OPTIONS] (FILE | -c TEXT) [ARG]...")]
    Run(Run),
    /// Replay a command file, and show where the emulated time went
    #[command(override_usage = "shellmound profile [OPTIONS] (FILE | -c TEXT) [ARG]...")]
    Profile(Profile),
    /// Watch a command file run, one system call at a time
    #[command(override_usage = "shellmound explain [OPTIONS] (FILE | -c TEXT) [ARG]...")]
    Explain(Explain),
    /// Read the lessons, and check your answers to their exercises
    Lessons(Lessons),
    /// Give each student of a class a machine in a web page
    Serve(Serve),
    /// List the original Unix systems that shellmound knows, and install them
    Systems {
        #[command(subcommand)]
        command: Option<SystemsCommand>,
    },
    /// Work with disk images
    #[command(subcommand)]
    Disk(DiskCommand),
    /// Compile C for the guest
    Cc(Cc),
    /// Print a script that completes shellmound's arguments in your own shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, as roff
    Manual,
}

/// What `boot` and `run` both tell our own system.
#[derive(Args)]
pub struct Guest {
    /// The shell to start
    #[arg(long, value_name = "NAME")]
    pub shell: Option<String>,
    /// Copy a file, or a directory's contents, into the guest's working directory
    #[arg(long, value_name = "PATH")]
    pub put: Vec<PathBuf>,
    /// Copy text files without mending their line ends and encoding
    #[arg(long)]
    pub exact: bool,
    /// Lend the guest an original Unix's programs, such as cc and nroff: a name from `systems`, an image or a folder
    #[arg(long, value_name = "SYSTEM")]
    pub tools: Option<PathBuf>,
    /// Use an original Unix's own kernel, shell and commands: a name from `systems`, an image or a folder
    #[arg(long, value_name = "SYSTEM", conflicts_with = "tools")]
    pub system: Option<PathBuf>,
    /// The file that the line printer adds its paper to
    #[arg(long, value_name = "FILE", default_value = PAPER)]
    pub printer: PathBuf,
    /// The date at boot, in UTC: 1976-10-13 or "1976-10-13 09:30:00" [default: now]
    #[arg(long, value_parser = date)]
    pub date: Option<u32>,
}

#[derive(Parser)]
pub struct Boot {
    /// A machine, or in its place a name from `systems`, such as v6 [default: the shell's own machine]
    pub machine: Option<MachineKind>,
    #[command(flatten)]
    pub guest: Guest,
    /// Keep nothing, and write to no image
    #[arg(long)]
    pub scratch: bool,
    /// The disk that holds your home directory; it is made if it does not exist
    #[arg(long, value_name = "FILE", conflicts_with_all = ["scratch", "system"])]
    pub home: Option<PathBuf>,
    /// How fast the machine runs
    #[arg(long, value_enum, default_value_t)]
    pub speed: Speed,
    /// The console's speed in bits a second
    #[arg(long, value_name = "N")]
    pub baud: Option<NonZeroU32>,
    /// Drive the console from lines of: expect "text", send "text\r", sleep SECONDS
    #[arg(long, value_name = "FILE")]
    pub script: Option<PathBuf>,
    /// Go on from a snapshot that the monitor (Ctrl-]) saved, on private copies of its disks
    #[arg(long, value_name = "FILE", conflicts_with_all = FOR_A_NEW_MACHINE)]
    pub restore: Option<PathBuf>,
    /// Record the run, so that --replay can repeat it exactly
    #[arg(long, value_name = "FILE")]
    pub record: Option<PathBuf>,
    /// Repeat a recorded run; with --speed real, at the pace that it had
    #[arg(long, value_name = "FILE", conflicts_with_all = FOR_A_NEW_MACHINE, conflicts_with_all = ["restore", "record", "script", "baud"])]
    pub replay: Option<PathBuf>,
    /// Write the recording as an asciicast instead of showing it
    #[arg(long, value_name = "FILE", requires = "replay")]
    pub asciicast: Option<PathBuf>,
    #[command(flatten)]
    pub original: crate::attached::Options,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Speed {
    /// At the real machine's pace
    Real,
    /// As fast as the host can
    #[default]
    Max,
}

#[derive(Args)]
pub struct Run {
    /// [default: the shell's own machine]
    #[arg(long, value_name = "M")]
    pub machine: Option<MachineKind>,
    #[command(flatten)]
    pub guest: Guest,
    /// Copy a file, or a directory's contents, to a path in the guest
    #[arg(long, num_args = 2, value_names = ["GUEST-PATH", "PATH"])]
    pub put_at: Vec<PathBuf>,
    /// The guest's working directory [default: /usr/guest/work]
    #[arg(long = "in", value_name = "GUEST-DIR")]
    pub directory: Option<String>,
    /// Run as the super-user, on this run's private disks
    #[arg(long)]
    pub root: bool,
    /// Afterwards, copy the guest's working directory into DIR
    #[arg(long, value_name = "DIR")]
    pub get: Option<PathBuf>,
    /// End standard error with what the command file cost
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, require_equals = true, default_missing_value = "text")]
    pub stats: Option<StatsFormat>,
    /// Stop, with status 124, after this many emulated seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub limit: Option<u64>,
    /// Run this text instead of a file
    #[arg(short = 'c', value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<OsString>,
    /// The command file, then its arguments
    #[arg(value_name = "FILE", trailing_var_arg = true, allow_hyphen_values = true)]
    pub words: Vec<OsString>,
}

#[derive(Args)]
pub struct Explain {
    /// Print the events, one a line, instead of opening the view
    #[arg(long = "text", id = "as_text")]
    pub text: bool,
    /// Write a self-contained web page with a timeline
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// Write a trace that Perfetto opens
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
pub struct Profile {
    /// How many functions to list
    #[arg(long, value_name = "N", default_value_t = 20)]
    pub top: usize,
    /// Write the folded stacks, in microseconds
    #[arg(long, value_name = "FILE")]
    pub folded: Option<PathBuf>,
    /// Draw a flame graph, as SVG
    #[arg(long, value_name = "FILE", alias = "flamegraph")]
    pub flame_graph: Option<PathBuf>,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum StatsFormat {
    Text,
    Json,
}

#[derive(Args)]
pub struct Cc {
    #[arg(long, value_name = "M", value_enum, default_value_t)]
    pub machine: MachineKind,
    /// C files, and assembly files that end in .s
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// Where the program goes
    #[arg(short, value_name = "OUT", default_value = "a.out")]
    pub output: PathBuf,
    /// Search DIR for headers
    #[arg(short = 'I', value_name = "DIR")]
    pub include_path: Vec<PathBuf>,
    /// Define a macro
    #[arg(short = 'D', value_name = "NAME[=TEXT]")]
    pub definitions: Vec<String>,
    /// Print the assembly instead
    #[arg(short = 'S', conflicts_with = "output")]
    pub assembly: bool,
}

/// Seconds since 1970. The guest's signed 32 bits run out early in 2038.
fn date(text: &str) -> Result<u32, String> {
    const START_OF_2038: u64 = 2_145_916_800;
    let times = [text.to_owned(), format!("{text}:00"), format!("{text} 00:00:00")];
    let time = times.iter().find_map(|text| humantime::parse_rfc3339_weak(text).ok());
    let seconds = time.and_then(|time| Some(time.duration_since(UNIX_EPOCH).ok()?.as_secs()));
    let seconds = seconds.filter(|&seconds| seconds < START_OF_2038);
    seconds.map(|seconds| seconds as u32).ok_or("expected YYYY-MM-DD [HH:MM:SS], from 1970 to 2037".into())
}

/// As nanoseconds.
pub fn seconds(text: &str) -> Result<u64, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let nanoseconds = duration.map(|duration| u64::try_from(duration.as_nanos()).unwrap_or(u64::MAX));
    nanoseconds.ok_or("expected a number of seconds".into())
}

/// The process's arguments, with the short forms of `boot` spelt out.
pub fn arguments() -> Vec<OsString> {
    spelt_out(std::env::args_os().collect())
}

/// Wherever they stand among its options, `FILE.ini` becomes `--ini FILE.ini`, and `v6` becomes
/// `--system v6`. With such a file, the word `boot` may be left out.
pub fn spelt_out(mut words: Vec<OsString>) -> Vec<OsString> {
    let is_ini = |word: &OsString| word.to_string_lossy().to_ascii_lowercase().ends_with(".ini");
    if operands(&words, 1).first().is_some_and(|&at| is_ini(&words[at])) {
        words.insert(1, "boot".into());
    }
    if words.get(1).is_some_and(|word| word == "boot") {
        for at in operands(&words, 2).into_iter().rev() {
            if is_ini(&words[at]) {
                words.insert(at, "--ini".into());
            } else if words[at].to_str().and_then(catalogue::find).is_some() {
                words.insert(at, "--system".into());
            }
        }
    }
    words
}

/// The places, from `first` on, of the words that are neither options of `boot` nor their values.
fn operands(words: &[OsString], first: usize) -> Vec<usize> {
    let boot = Boot::command();
    let takes_value = |word: &OsString| {
        let name = word.to_str().and_then(|word| word.strip_prefix("--"));
        name.is_some()
            && boot
                .get_arguments()
                .any(|option| option.get_long() == name && option.get_action().takes_values())
    };
    let is_option = |word: &OsString| word.as_encoded_bytes().starts_with(b"-");
    (first..words.len()).filter(|&at| !is_option(&words[at]) && !takes_value(&words[at - 1])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_may_stand_on_either_side_of_a_command_file_or_a_system() {
        for (short, long) in [
            ("a.ini", "boot --ini a.ini"),
            ("--scratch a.INI", "boot --scratch --ini a.INI"),
            ("boot --model 11/40 pdp11 --scratch a.ini", "boot --model 11/40 pdp11 --scratch --ini a.ini"),
            ("boot a.ini pdp11 --script b.ini", "boot --ini a.ini pdp11 --script b.ini"),
            ("boot --script v7 --baud=300 v6", "boot --script v7 --baud=300 --system v6"),
            ("boot --ini a.ini", "boot --ini a.ini"),
            ("run a.ini v6", "run a.ini v6"),
        ] {
            let words =
                |line| format!("shellmound {line}").split(' ').map(OsString::from).collect::<Vec<_>>();
            assert_eq!(spelt_out(words(short)), words(long));
        }
    }

    #[test]
    fn dates_end_with_the_last_second_of_2037() {
        assert_eq!((date("1970-01-01"), date("2037-12-31 23:59:59")), (Ok(0), Ok(2_145_916_799)));
        assert!(
            ["1969-12-31", "2038-01-01", "2038-01-19 03:14", "2200-01-01"]
                .iter()
                .all(|day| date(day).is_err())
        );
    }
}
