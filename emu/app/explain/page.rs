//! A story as one web page that needs nothing beside it.

use super::story::{Story, legible};
use serde_json::{Value, json};
use std::rc::Rc;

const FRAME: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
const SCRIPT: &str = include_str!("page/page.js");

pub fn page(story: &Story) -> String {
    // No `<` is left, so the guest's text cannot end the element that holds it.
    let data = data(story).to_string().replace('<', "\\u003c");
    FRAME.replace("/*style*/", STYLE).replace("/*script*/", SCRIPT).replace("/*story*/", &data)
}

/// In the form that page.js declares.
fn data(story: &Story) -> Value {
    let (mut scenes, mut events) = (Vec::new(), Vec::new());
    // JavaScript counts a string's length in UTF-16.
    let (mut bytes, mut units) = (0, 0);
    for event in &story.events {
        if !scenes.last().is_some_and(|last| Rc::ptr_eq(last, &event.scene)) {
            scenes.push(event.scene.clone());
        }
        units += story.output[bytes..event.output].encode_utf16().count();
        bytes = event.output;
        let pointer = event.pointer.map(|offset| story.split_at(offset));
        events.push(json!({
            "time": event.time, "pid": event.pid, "program": event.program, "call": event.call,
            "sentence": event.sentence, "scene": scenes.len() - 1, "output": units,
            "pointer": pointer.map(|(line, before, _)| [line, before.encode_utf16().count()]),
        }));
    }
    let lives = story.lives.iter().map(|life| {
        json!({"program": life.program, "command": life.command, "start": life.start, "end": life.end.unwrap_or(story.end())})
    });
    json!({
        "title": format!("{}: {}", story.name, story.setting),
        "lines": story.lines().map(legible).collect::<Vec<_>>(),
        "lives": lives.collect::<Vec<_>>(),
        "lineChanges": story.line_changes(), "events": events, "scenes": scenes, "output": story.output,
    })
}
