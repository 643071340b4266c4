//! The commands `attach` and `detach`.

use super::scope::CommandScope;
use super::words::{Words, abbreviates, in_radix};
use crate::attached::device::{Class, Device, KINDS};
use crate::attached::drives::Attachment;
use anyhow::{Result, bail, ensure};

/// SIMH's other devices. A command file often names them only to disable them.
const LACKED: &str = "tu rs rc rr ta td tdc cr vh kg vt ng ch dmc dup kmc dpv kdp mb dh uca ucb tv daz \
    rqb rqc rqd rhb rhc xq xqb xu xub";

/// Whether SIMH has a device of this name, with or without a unit's number, and we have not.
pub fn is_lacked(name: &str) -> bool {
    let kind = name.trim_end_matches(|last: char| last.is_ascii_digit());
    LACKED.split_whitespace().any(|lacked| lacked.eq_ignore_ascii_case(kind)) && Device::named(name).is_err()
}

pub fn device(name: &str) -> Result<Device> {
    if is_lacked(name) {
        ensure!(!name.starts_with(['x', 'X']), "there is no Ethernet here");
        bail!("this machine has no `{name}`");
    }
    Device::named(name)
}

/// `attach [SWITCHES] DEVICE [FORMAT] FILE`
pub fn attach(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let device = device(words.word())?;
    words.read_switches();
    if scope.installation.reserved.contains(&device) {
        words.accept_switches("abcdefghijklmnopqrstuvwxyz");
        return Ok(());
    }
    if device.kind.class == Class::Lines {
        // Every line here has modem control, and hangs up with its terminal.
        words.accept_switches("amu");
        return offer(scope, device, words.rest());
    }
    if let Some(letter) = "cdmvx".chars().find(|&letter| words.has_switch(letter)) {
        bail!("-{letter} copies or converts an image, which is not done here");
    }
    if words.has_switch('f') {
        set_format(scope, device, &words.word().to_ascii_lowercase())?;
    }
    let (path, is_read_only) = (scope.locate(words.unquoted())?, words.has_switch('r'));
    let is_output = device.is("lpt") || device.is("ptp");
    if scope.around.host.exists(&path) {
        // It says only how to fill a new image.
        words.accept_switches("i");
    }
    if words.has_switch('n') && scope.around.host.exists(&path) {
        ensure!(is_output, "-n would empty {}, which exists; remove it first", path.display());
        scope.note("-n does not empty the file here, which is added to");
    }
    // Output is always appended, and a DECtape is taken to have 16-bit words.
    words.accept_switches(if device.is("tc") {
        "as"
    } else if is_output {
        "a"
    } else {
        ""
    });
    let may_be_new = !words.has_switch('e') && !is_read_only && !device.is("ptr");
    scope.installation.attach(Attachment { device, path, is_read_only, may_be_new }, scope.around)
}

pub fn set_format(scope: &mut CommandScope, device: Device, format: &str) -> Result<()> {
    if device.kind.class == Class::Tape {
        return scope.installation.drives.set_type(device, format, scope.around.machine);
    }
    ensure!(
        ["simh", "raw", "auto"].contains(&format),
        "a disk's image must hold only its blocks, and not be `{format}`"
    );
    Ok(())
}

/// `[line=N,] [ADDRESS:]PORT[;notelnet] [,OPTION]...`, any number of times.
pub fn offer(scope: &mut CommandScope, first: Device, text: &str) -> Result<()> {
    let mut line = (first, first.unit == 0);
    ensure!(!text.is_empty(), "expected a port");
    for item in text.split(',').map(str::trim).filter(|item| !item.is_empty()) {
        let (name, value) = item.split_once('=').unwrap_or((item, ""));
        if abbreviates(name, "line") {
            line = (Device::named(&format!("{}{value}", first.kind.name))?, false);
        } else if abbreviates(name, "log") {
            set_log(scope, line.0, value)?;
        } else if abbreviates(name, "connect") {
            bail!("lines here only answer calls, and connect to no port or device of the host");
        } else if !["speed", "buffered", "unbuffered", "modem", "nomodem", "nolog"]
            .iter()
            .any(|known| abbreviates(name, known))
        {
            listen(scope, line, item)?;
        }
    }
    Ok(())
}

fn listen(scope: &mut CommandScope, line: (Device, bool), item: &str) -> Result<()> {
    let (place, manner) = item.split_once(';').unwrap_or((item, ""));
    let (address, port) = place.rsplit_once(':').unwrap_or(("", place));
    let port = in_radix(port, 10)?;
    if !["", "localhost", "127.0.0.1"].contains(&&*address.to_ascii_lowercase()) {
        scope.note(&format!(
            "listening on 127.0.0.1 and not on {address}, so that only this computer can connect"
        ));
    }
    scope.installation.offer(line, port, !manner.to_ascii_lowercase().contains("notelnet"), scope.around)
}

/// What is printed on the line is added to the file.
pub fn set_log(scope: &mut CommandScope, line: Device, name: &str) -> Result<()> {
    let is_shown_anyway = ["stdout", "stderr", "debug", "log"].contains(&&*name.to_ascii_lowercase());
    let path = scope.locate(super::words::without_quotes(name))?;
    scope.installation.lines.line(line).log = (!is_shown_anyway).then(|| scope.around.host.log(&path));
    Ok(())
}

/// `detach DEVICE | all`
pub fn detach(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let devices: Vec<Device> = match words.word() {
        name if name.eq_ignore_ascii_case("all") => {
            KINDS[1..].iter().flat_map(|kind| kind.devices()).collect()
        }
        name if is_lacked(name) => Vec::new(),
        name => vec![Device::named(name)?],
    };
    let installation = &mut *scope.installation;
    installation.drives.make_new_media(None, scope.around.machine, scope.around.host)?;
    for device in devices.into_iter().filter(|device| !installation.reserved.contains(device)) {
        if device.kind.class != Class::Lines {
            installation.drives.detach(device, scope.around.machine)?;
            installation.first_bootable.take_if(|first| *first == device);
        } else if device.unit == 0 {
            installation.lines.withdraw(device);
        }
    }
    Ok(())
}
