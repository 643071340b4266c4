//! `shellmound systems`.

use crate::cli::SystemsCommand;
use crate::host;
use crate::systems::{download, gather, store};
use anyhow::{Context, Result, ensure};
use shellmound_lab::systems::catalogue::{self, ENTRIES, Entry};
use shellmound_lab::systems::{Identity, Release, System, first, subsystem};

use std::io::Write;
use std::path::Path;

const DECLINED: u8 = 1;

pub fn systems(command: Option<&SystemsCommand>) -> Result<u8> {
    match command {
        None => list(),
        Some(SystemsCommand::Add { name, source, yes }) => add(entry(name)?, source.as_deref(), *yes),
        Some(SystemsCommand::Remove { name }) => remove(entry(name)?),
    }
}

fn entry(name: &str) -> Result<&'static Entry> {
    catalogue::find(name)
        .with_context(|| format!("there is no system `{name}`; the systems are {}", catalogue::names()))
}

fn has_changes(entry: &Entry) -> bool {
    store::working(entry.name).is_ok_and(|path| path.exists())
}

fn list() -> Result<u8> {
    let mut out = std::io::stdout();
    writeln!(out, "NAME  SYSTEM                YEAR  LICENCE             HERE")?;
    for entry @ Entry { name, identity, year, licence, .. } in ENTRIES {
        let here = match (store::has(name), has_changes(entry)) {
            (true, false) => "installed",
            (true, true) => "installed, with your own copy",
            (false, false) => "no",
            (false, true) => "no, but your own copy is kept",
        };
        writeln!(out, "{name:5} {identity:21} {year}  {:19} {here}", licence.in_brief)?;
    }
    writeln!(out, "\n`shellmound systems add NAME` installs one, and `shellmound boot NAME` starts it.")?;
    Ok(0)
}

fn add(entry: &Entry, source: Option<&Path>, is_agreed: bool) -> Result<u8> {
    let (Entry { name, identity, year, origin, licence, .. }, mut out) = (entry, std::io::stdout());
    if source.is_none() && store::has(name) {
        writeln!(out, "{name} is installed already, as {}.", store::pristine(name)?.display())?;
        return Ok(0);
    }
    let source = source.map_or_else(|| format!("{}/", entry.address).into(), Path::to_owned);
    let address = source.to_str().filter(|source| download::is_address(source));
    // A wrong file is better refused before the question than after it.
    let local = address.is_none().then(|| gather(&source, Some(*identity))).transpose();
    let local = local.with_context(|| source.display().to_string())?;
    writeln!(
        out,
        "{identity}, {year}\nOrigin:  {origin}\nLicence: {}\nSource:  {}",
        licence.in_full,
        source.display()
    )?;
    if store::has(name) {
        writeln!(
            out,
            "It will replace the installed {name}. Your own copy, if you have booted it, stays as it is."
        )?;
    }
    if !is_agreed && !ask(if local.is_some() { "Install it?" } else { "Download and install it?" })? {
        writeln!(out, "Nothing was installed.")?;
        return Ok(DECLINED);
    }
    let system = local.map_or_else(|| download::system(entry, address.unwrap_or_default()), Ok)?;
    let (needed, what) = match identity {
        Identity::FirstEdition => {
            (first::USER_PACK, "pack for /usr; give a folder that holds both its packs")
        }
        _ => ("bin/sh", "/bin/sh"),
    };
    ensure!(
        system.tree.get(needed).is_some(),
        "{}: this is only a part of {identity}: it has no {what}",
        source.display()
    );
    what_is_lacking(&system).into_iter().for_each(host::note);
    let path = store::install(name, &system.tree)?;
    writeln!(out, "Installed as {}. `shellmound boot {name}` starts it.", path.display())?;
    Ok(0)
}

fn what_is_lacking(system: &System) -> Option<&'static str> {
    match system.identity {
        Identity::Unix(Release::Workbench) if system.tree.get("usr/bin").is_none() => {
            Some("this has no /usr, where half of PWB's commands are; give a folder that holds all its tapes")
        }
        Identity::Subsystem if !subsystem::has_segment_directories(&system.tree) => {
            Some("`cc`, `p4c` and `mon` will not work, since the tape 112784_2.TAP is not beside swt_b")
        }
        _ => None,
    }
}

fn ask(question: &str) -> Result<bool> {
    let mut out = std::io::stdout();
    write!(out, "{question} [y/N] ").and_then(|()| out.flush())?;
    let mut answer = String::new();
    if std::io::stdin().read_line(&mut answer).unwrap_or(0) == 0 {
        writeln!(out)?;
        anyhow::bail!("there was no answer, so nothing was installed; --yes answers in advance");
    }
    Ok(matches!(answer.trim().to_ascii_lowercase().as_str(), "y" | "yes"))
}

fn remove(entry: &Entry) -> Result<u8> {
    let (name, mut out) = (entry.name, std::io::stdout());
    ensure!(store::has(name), "{name} is not installed");
    let path = store::pristine(name)?;
    std::fs::remove_file(&path).with_context(|| format!("cannot remove {}", path.display()))?;
    writeln!(out, "Removed {name}.")?;
    if has_changes(entry) {
        let copy = store::working(name)?;
        writeln!(
            out,
            "Your own copy, with your changes, is kept as {}. Delete it if you have done with them.",
            copy.display()
        )?;
    }
    Ok(0)
}
