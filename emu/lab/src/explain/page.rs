//! A story as one web page that needs nothing beside it.

use super::json::list;
use super::story::{Event, Story, legible};
use anyhow::{Context, Result};
use serde::ser::{SerializeMap, Serializer};
use serde_json::json;
use std::io::{self, Write};

const FRAME: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
const SCRIPT: &str = include_str!("page/page.js");

pub fn page(story: &Story) -> Result<Vec<u8>> {
    let frame = FRAME.replace("/*style*/", STYLE).replace("/*script*/", SCRIPT);
    let (before, after) = frame.split_once("/*story*/").context("the page has no place for the story")?;
    let mut page = Vec::from(before);
    write_data(story, &mut serde_json::Serializer::new(WithoutTags(&mut page)))?;
    page.extend(after.as_bytes());
    Ok(page)
}

/// No `<` is left, so the guest's text cannot end the element that holds it.
struct WithoutTags<'a>(&'a mut Vec<u8>);

impl Write for WithoutTags<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for &byte in bytes {
            match byte {
                b'<' => self.0.extend(br"\u003c"),
                _ => self.0.push(byte),
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// In the form that page.js declares.
fn write_data<S: Serializer>(story: &Story, serializer: S) -> Result<S::Ok, S::Error> {
    // JavaScript counts a string's length in UTF-16.
    let (mut bytes, mut units) = (0, 0);
    let moment = |event: &Event| {
        units += story.output[bytes..event.output].encode_utf16().count();
        bytes = event.output;
        let pointer = event.pointer.map(|offset| story.split_at(offset));
        json!({
            "time": event.time, "pid": event.pid, "program": event.program, "call": event.call,
            "sentence": event.sentence, "scene": event.scene, "output": units,
            "pointer": pointer.map(|(line, before, _)| [line, before.encode_utf16().count()]),
        })
    };
    let lives = story.lives.iter().map(|life| {
        json!({"program": life.program, "command": life.command, "start": life.start, "end": life.end.unwrap_or(story.end())})
    });
    let mut data = serializer.serialize_map(None)?;
    data.serialize_entry("title", &format!("{}: {}", story.name, story.setting))?;
    data.serialize_entry("lines", &list(story.lines().map(legible)))?;
    data.serialize_entry("lives", &list(lives))?;
    data.serialize_entry("lineChanges", &story.line_changes())?;
    data.serialize_entry("events", &list(story.events.iter().map(moment)))?;
    data.serialize_entry("scenes", &story.scenes)?;
    data.serialize_entry("processes", &story.processes)?;
    data.serialize_entry("files", &story.files)?;
    data.serialize_entry("output", &story.output)?;
    data.end()
}
