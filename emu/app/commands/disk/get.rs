//! `shellmound disk get`.

use super::opened::Opened;
use crate::copying::{copy_out, is_plain_name};
use crate::host::host_name;
use anyhow::{Result, bail, ensure};
use shellmound_tools::archive::{Remark, is_within};
use shellmound_tools::fs::{Content, Tree};
use std::io::Write;
use std::path::Path;

/// What hosts commonly allow.
const MOST_NAME_BYTES: usize = 255;

pub fn get(mut opened: Opened, written: &str, to: &Path) -> Result<()> {
    let (path, tree) = opened.find(written)?;
    let mut tree = tree.clone();
    let name = written.trim_end_matches('/').rsplit('/').next().unwrap_or_default();
    let target = if to.is_dir() && !matches!(name, "" | "." | "..") { to.join(name) } else { to.to_owned() };
    match &tree.content {
        Content::File(bytes) if to == Path::new("-") => std::io::stdout().write_all(bytes)?,
        Content::File(_) | Content::Directory(_) if to != Path::new("-") => {
            drop_impossible_names(&mut tree, &path, &mut opened.view.damage);
            ensure!(
                !would_replace(opened.image, &tree, &target),
                "it would be replaced by a file that it holds"
            );
            copy_out(&tree, &target, None)?;
        }
        _ => bail!("`{written}` is not an ordinary file"),
    }
    let paths = [path];
    opened.introduce(&paths);
    // Damage further up may have taken some of a directory's files, but a file that was found is whole.
    let matters = |remark: &Remark| tree.is_directory() || is_within(&remark.path, &paths[0]);
    opened.report(&paths, matters, "all that could be read has been copied")
}

/// A damaged directory can hold a name that would lead elsewhere on the host.
fn drop_impossible_names(tree: &mut Tree, path: &[u8], damage: &mut Vec<Remark>) {
    let Content::Directory(children) = &mut tree.content else { return };
    children.retain(|name, child| {
        let is_possible = name.len() <= MOST_NAME_BYTES && is_plain_name(&host_name(name.clone()));
        if is_possible {
            drop_impossible_names(child, &[path, b"/", name].concat(), damage);
        } else {
            let text = format!("`{}` cannot be a file's name here", String::from_utf8_lossy(name));
            damage.push(Remark { path: path.to_vec(), text });
        }
        is_possible
    });
}

fn would_replace(image: &Path, tree: &Tree, target: &Path) -> bool {
    let (Ok(image), Ok(target)) = (image.canonicalize(), target.canonicalize()) else { return false };
    let below = image.strip_prefix(target).ok();
    below.and_then(|below| tree.get(below.as_os_str().as_encoded_bytes())).is_some()
}
