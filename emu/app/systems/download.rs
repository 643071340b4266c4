//! Fetches a system's media over HTTP.

use crate::host;
use anyhow::{Context, Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use sha2::{Digest, Sha256};
use shellmound_lab::systems::catalogue::{Archive, Entry, Medium};
use shellmound_lab::systems::{System, from_media, read_whole_medium};
use shellmound_tools::fs::Tree;
use std::io::Read;
use std::time::Duration;
use ureq::http::Uri;

/// More than the largest pack.
const MOST_BYTES: u64 = 256 << 20;
const PATIENCE: Duration = Duration::from_secs(30);
const LONGEST_DOWNLOAD: Duration = Duration::from_secs(3600);

pub fn is_address(source: &str) -> bool {
    let source = source.to_ascii_lowercase();
    source.starts_with("http://") || source.starts_with("https://")
}

/// An address that ends in `/` is a folder with the catalogue's own files, which must have its digests.
/// Any other is one disk or tape, which need only be whole and the right system.
pub fn system(entry: &Entry, address: &str) -> Result<System> {
    let what = || format!("what came from {address}");
    let unpack = |file: Vec<u8>| read_whole_medium(&file).with_context(what);
    let trees = match (address.ends_with('/'), &entry.archive) {
        (true, Some(archive)) => {
            let tree = unpack(fetch(&format!("{address}{}", archive.name), MOST_BYTES)?)?;
            let (found, expected) = (digest_of_parts(&tree, archive), archive.sha256);
            ensure!(
                found == expected,
                "{} is not what was published: its files have the SHA-256 digest {found}, not {expected}",
                what()
            );
            vec![tree]
        }
        (true, None) => entry
            .media
            .iter()
            .map(|medium| known_medium(address, medium).and_then(unpack))
            .collect::<Result<_>>()?,
        (false, _) => vec![unpack(any_medium(address, entry)?)?],
    };
    from_media(trees, entry.identity).with_context(what)
}

fn digest_of_parts(tree: &Tree, archive: &Archive) -> String {
    let mut all = Vec::new();
    for (part, top) in archive.parts.iter().filter_map(|part| Some((part.as_bytes(), tree.get(part)?))) {
        let below = top.walk().into_iter().map(|(path, file)| ([part, b"/", &path].concat(), file));
        for (path, bytes) in [(part.to_vec(), top)]
            .into_iter()
            .chain(below)
            .filter_map(|(path, file)| Some((path, file.bytes()?)))
        {
            all.extend([&path, format!("\0{}\0", bytes.len()).as_bytes(), bytes].concat());
        }
    }
    digest(&all)
}

fn known_medium(folder: &str, medium: &Medium) -> Result<Vec<u8>> {
    let address = format!("{folder}{}", medium.name);
    let bytes = fetch(&address, medium.bytes)?;
    let (found, expected) = (digest(&bytes), medium.sha256);
    ensure!(
        found == expected,
        "{address} is not the published file: its {} bytes have the SHA-256 digest {found}, not {expected}",
        bytes.len()
    );
    Ok(bytes)
}

fn any_medium(address: &str, entry: &Entry) -> Result<Vec<u8>> {
    let bytes = fetch(address, MOST_BYTES)?;
    let found = digest(&bytes);
    if !entry.media.iter().any(|medium| medium.sha256 == found) {
        host::note(format_args!("this is not the catalogue's copy; its SHA-256 digest is {found}"));
    }
    Ok(bytes)
}

fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn fetch(address: &str, most_bytes: u64) -> Result<Vec<u8>> {
    let attempt = || {
        let uri: Uri = address.parse()?;
        let is_this_computer = matches!(uri.host(), Some("localhost" | "127.0.0.1" | "[::1]"));
        let config = ureq::Agent::config_builder()
            .proxy(ureq::Proxy::try_from_env().filter(|_| !is_this_computer))
            .timeout_connect(Some(PATIENCE))
            .timeout_recv_response(Some(PATIENCE))
            .timeout_recv_body(Some(LONGEST_DOWNLOAD));
        let body = config.build().new_agent().get(uri).call()?.into_body();
        let bar = progress_bar(body.content_length(), address.rsplit('/').next().unwrap_or_default())?;
        let mut bytes = Vec::new();
        let read = bar.wrap_read(body.into_reader()).take(most_bytes + 1).read_to_end(&mut bytes);
        bar.finish_and_clear();
        read.with_context(|| format!("the reply was cut off after {} bytes", bytes.len()))?;
        ensure!(bytes.len() as u64 <= most_bytes, "the reply is longer than the {most_bytes} bytes expected");
        Ok(bytes)
    };
    attempt().with_context(|| format!("cannot download {address}"))
}

/// It draws only on a terminal.
fn progress_bar(length: Option<u64>, name: &str) -> Result<ProgressBar> {
    let (bar, template) = match length {
        Some(length) => (ProgressBar::new(length), "{msg} {wide_bar} {bytes} of {total_bytes}"),
        None => (ProgressBar::no_length(), "{msg} {bytes}"),
    };
    Ok(bar.with_style(ProgressStyle::with_template(template)?).with_message(name.to_owned()))
}
