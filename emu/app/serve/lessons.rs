//! The lessons beside the terminal.

use super::files::fetch;
use super::refusal::Refusal;
use super::room::Student;
use crate::course::{LESSONS, lesson};
use crate::host;
use anyhow::anyhow;
use axum::Json;
use axum::extract::Path;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use serde_json::{Value, json};
use shellmound_lab::guest::courier::Fetched;
use shellmound_lab::lessons::Lesson;
use tokio::sync::Semaphore;

/// Each check is a machine at full speed, so they take turns.
static CHECKING: Semaphore = Semaphore::const_new(1);

pub async fn list() -> Json<Vec<Value>> {
    let entry = |lesson: &Lesson| {
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, Parser::new(lesson.text).flat_map(with_caption));
        json!({"title": lesson.title(), "shell": lesson.shell, "html": html})
    };
    Json(LESSONS.iter().map(entry).collect())
}

/// An example's name and shell are in its marking, which Markdown does not show.
fn with_caption(event: Event) -> Vec<Event> {
    let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(marking))) = &event else { return vec![event] };
    let caption = marking
        .split_once(' ')
        .map(|(shell, name)| format!("<p class=caption>The file <code>{name}</code>, for {shell}"));
    caption.map(|caption| Event::Html(format!("{caption}</p>").into())).into_iter().chain([event]).collect()
}

/// `path` names the student's file, in their own machine.
pub async fn check(student: Student, Path(number): Path<usize>, path: String) -> Result<String, Refusal> {
    let lesson = lesson(number)?;
    let Fetched::File { bytes, .. } = fetch(&student, path).await? else {
        return Err(anyhow!("That is a directory.").into());
    };
    let turn = CHECKING.acquire().await;
    let verdict = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        lesson.check(&bytes, host::now())
    });
    Ok(verdict.await.map_err(anyhow::Error::from)??.to_string())
}
