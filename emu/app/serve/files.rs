//! Uploads and downloads.

use super::refusal::Refusal;
use super::room::Student;
use anyhow::Result;
use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, RawQuery};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use shellmound_lab::guest::courier::{self, Fetched, NAME_BYTES};
use shellmound_lab::text;

pub const LARGEST_UPLOAD: usize = 256 << 10;
/// A browser gives no modes, and most uploads are command files, so all can be run.
const PERMISSIONS: u16 = 0o755;

pub async fn fetch(student: &Student, path: String) -> Result<Fetched> {
    let home = student.mailbox.home.clone();
    student.mailbox.with_machine(move |machine| courier::get(machine, &home, &path)).await
}

pub async fn list(student: Student) -> Result<Response, Refusal> {
    download(student, Path(".".into())).await
}

/// A directory is sent as a list of its names.
pub async fn download(student: Student, Path(path): Path<String>) -> Result<Response, Refusal> {
    Ok(match fetch(&student, path).await? {
        Fetched::Directory(names) => Json(names).into_response(),
        Fetched::File { bytes, .. } => ([(header::CONTENT_DISPOSITION, "attachment")], bytes).into_response(),
    })
}

/// The answer has a line for each thing that was done besides copying. With `?exact`, no text is mended.
pub async fn upload(
    student: Student,
    Path(given): Path<String>,
    RawQuery(query): RawQuery,
    body: Bytes,
) -> Result<String, Refusal> {
    let mut remarks = Vec::new();
    // A path is refused, and cutting it must not hide that it is one.
    let name = if given.contains('/') { &given } else { &given[..given.floor_char_boundary(NAME_BYTES)] };
    if name != given {
        remarks.push(format!("{given} is called `{name}` here, since a name has at most {NAME_BYTES} bytes"));
    }
    if name
        .contains(|letter: char| letter.is_ascii() && !letter.is_alphanumeric() && !"._-+,".contains(letter))
    {
        remarks.push(format!("`{name}` may need quotation marks in a command"));
    }
    let bytes = if query.as_deref() == Some("exact") {
        body.into()
    } else {
        let mended = text::mend_data(&body);
        remarks.extend(text::account(&given, &mended));
        mended.bytes
    };
    let (home, own_name) = (student.mailbox.home.clone(), name.to_owned());
    let put = student
        .mailbox
        .with_machine(move |machine| courier::put_beside(machine, &home, &own_name, PERMISSIONS, &bytes));
    remarks.extend(put.await?.map(|old| format!("The `{name}` that was here before is now `{old}`")));
    Ok(remarks.into_iter().map(|remark| remark + ".\n").collect())
}
