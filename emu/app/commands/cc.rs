//! `shellmound cc`.

use crate::cli::Cc;
use anyhow::{Context, Result, ensure};
use shellmound_tools::cc::{Environment, compile};
use shellmound_tools::{BuildError, build_object};
use std::io::Write;

/// The status of a fault in the source, as other compilers give it.
const REJECTED: u8 = 1;

pub fn cc(options: &Cc) -> Result<u8> {
    let environment = shellmound_guest::with_library(Environment {
        include_path: options.include_path.clone(),
        definitions: options.definitions.clone(),
        ..Environment::default()
    });
    let built =
        if options.assembly { print_assembly(options, &environment) } else { build(options, &environment) };
    match built.map_err(anyhow::Error::downcast::<BuildError>) {
        Ok(()) => Ok(0),
        Err(Ok(fault)) => Ok(writeln!(std::io::stderr(), "{fault}").map(|()| REJECTED)?),
        Err(Err(error)) => Err(error),
    }
}

fn print_assembly(options: &Cc, environment: &Environment) -> Result<()> {
    for path in &options.files {
        let text = environment.read(path).with_context(|| path.display().to_string())?;
        write!(std::io::stdout(), "{}", compile(options.machine.facts().target, environment, path, &text)?)?;
    }
    Ok(())
}

fn build(options: &Cc, environment: &Environment) -> Result<()> {
    let (target, output) = (options.machine.facts().target, &options.output);
    let is_output = |path: &std::path::PathBuf| {
        path.canonicalize().is_ok_and(|own| output.canonicalize().ok() == Some(own))
    };
    ensure!(
        !options.files.iter().any(is_output),
        "{}: the program would overwrite its own source",
        output.display()
    );
    let objects: Result<Vec<_>, _> =
        options.files.iter().map(|path| build_object(target, environment, path)).collect();
    let program = shellmound_guest::link_program(target, &objects?)?;
    let written = std::fs::File::create(output).and_then(|mut file| {
        file.write_all(&program)?;
        if file.metadata()?.is_file() { crate::host::set_permissions(&file, 0o755) } else { Ok(()) }
    });
    written.with_context(|| output.display().to_string())
}
