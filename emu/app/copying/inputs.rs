//! Reads a job's command file and its other files from the host, and remembers where each came from.

use super::copy_in::{CopyOptions, Origin, Origins, Reader, fitted_name};
use super::copy_out::Before;
use crate::host::{self, NOTES};
use anyhow::{Context, Result, ensure};
use shellmound_lab::guest::home::SCRATCH_BLOCKS;
use shellmound_lab::job::{CommandFile, Workspace};
use shellmound_lab::text::TextForm;
use shellmound_tools::fs::Tree;
use std::path::Path;

#[derive(Default)]
pub struct Inputs {
    text_form: TextForm,
    command_file: Option<Origin>,
    /// Each with the number that the workspace gave it.
    others: Vec<(usize, Origins)>,
}

impl Inputs {
    pub fn new(text_form: TextForm) -> Self {
        Self { text_form, ..Self::default() }
    }

    pub fn text_form(&self) -> TextForm {
        self.text_form
    }

    /// The path `-` is standard input.
    pub fn read_command_file(&mut self, path: &Path, arguments: Vec<Vec<u8>>) -> Result<CommandFile> {
        if path == Path::new("-") {
            let bytes = host::take_limited(std::io::stdin(), SCRATCH_BLOCKS).context("standard input")?;
            let file = CommandFile::from_bytes("standard input", &bytes, arguments, self.text_form, NOTES)?;
            ensure!(!file.is_program(), "standard input is a program, which needs a name; give its file");
            return Ok(file);
        }
        let bytes = host::read_limited(path, SCRATCH_BLOCKS)?;
        let file =
            CommandFile::from_bytes(&path.display().to_string(), &bytes, arguments, self.text_form, NOTES)?;
        let (name, metadata) = (fitted_name(path)?, path.metadata()?);
        let title = path.file_name().unwrap_or_default().to_string_lossy();
        let file = file.named(&title, name, host::permissions(&metadata), host::modified(&metadata));
        self.command_file =
            Some(Origin { path: path.into(), metadata, unmended: Some(bytes.into()), is_abridged: false });
        Ok(file)
    }

    /// Each guest path is followed by the host's file or folder that is to go there.
    pub fn put<'a>(
        &mut self,
        files: impl Iterator<Item = [&'a Path; 2]>,
        workspace: &mut Workspace,
    ) -> Result<()> {
        let options = CopyOptions {
            owner: workspace.owner,
            text_form: self.text_form,
            makes_do: true,
            clock: workspace.clock,
        };
        // Our system has two disks to fill.
        let mut reader = Reader::new(options, 2 * SCRATCH_BLOCKS);
        for [path, origin] in files {
            let path = path.to_str().with_context(|| format!("{}: this is not UTF-8", path.display()))?;
            let (tree, origins) = reader.read(origin)?;
            self.others.push((workspace.put(path, origin, tree)?, origins));
        }
        Ok(())
    }

    /// `tree` is the working directory before the job has run.
    pub fn before(self, file: &CommandFile, workspace: &Workspace, tree: Tree) -> Before {
        let mut origins = Origins::new();
        for (number, parts) in self.others {
            let placed =
                |(part, origin): (Vec<u8>, _)| Some((workspace.place_of(number, &part, &tree)?, origin));
            origins.extend(parts.into_iter().filter_map(placed));
        }
        if let (Some(name), Some(origin)) = (file.name(), self.command_file) {
            origins.insert([b"/", name].concat(), Origin { is_abridged: file.is_abridged, ..origin });
        }
        Before { tree, origins, clock: workspace.clock, text_form: self.text_form }
    }
}
