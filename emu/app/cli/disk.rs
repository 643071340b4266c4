//! The subcommands of `disk`.

use super::values::machine;
use clap::Subcommand;
use shellmound_lab::machines::MachineKind;
use std::path::PathBuf;

#[derive(Subcommand)]
pub enum DiskCommand {
    /// Write the system disk, which boots by itself on other emulators
    Export {
        #[arg(value_parser = machine())]
        machine: MachineKind,
        file: PathBuf,
        /// Add Georgia Tech's system, and boot to its prompt: swt84, or a folder that has it
        #[arg(long, value_name = "SYSTEM")]
        system: Option<PathBuf>,
    },
    /// Make a bare Seventh Edition file system, fit to be a home disk
    New {
        image: PathBuf,
        /// Fill it with this directory's contents
        #[arg(long, value_name = "DIR")]
        from: Option<PathBuf>,
        /// Its size in blocks of 512 bytes [default: 9614, or for --sixth 4872]
        #[arg(long, value_name = "N")]
        blocks: Option<u32>,
        /// Make a Sixth Edition file system instead
        #[arg(long)]
        sixth: bool,
        /// Copy text files without mending their line ends and encoding
        #[arg(long)]
        exact: bool,
    },
    /// List what a disk, a tape or an archive holds
    Ls {
        image: PathBuf,
        /// [default: /]
        paths: Vec<String>,
        /// Show modes, owners, sizes and dates
        #[arg(short)]
        long: bool,
        /// List whole trees
        #[arg(short = 'R', short_alias = 'r')]
        recursive: bool,
    },
    /// Copy a file or a whole tree out of a disk, a tape or an archive
    Get {
        image: PathBuf,
        path: String,
        /// A new name, a directory to copy into, or - for standard output
        #[arg(default_value = ".")]
        to: PathBuf,
    },
    /// Copy a file or a whole tree in
    Put {
        image: PathBuf,
        from: PathBuf,
        /// A new name, or a directory to copy into
        #[arg(default_value = "/")]
        path: String,
        /// Copy text files without mending their line ends and encoding
        #[arg(long)]
        exact: bool,
    },
    /// Remove files
    Rm {
        image: PathBuf,
        #[arg(required = true)]
        paths: Vec<String>,
        /// Remove whole trees
        #[arg(short, short_alias = 'R')]
        recursive: bool,
    },
    /// Check a file system; the status is 1 if it has faults
    Check {
        image: PathBuf,
        /// Mend its names, link counts and free list
        #[arg(long)]
        repair: bool,
    },
}
