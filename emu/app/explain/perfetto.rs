//! A story in the Trace Event format, which Perfetto opens. Each process is a track.

use super::story::Story;
use serde_json::{Value, json};
use shellmound_core::Nanos;

fn microseconds(time: Nanos) -> f64 {
    time as f64 / 1e3
}

pub fn trace(story: &Story) -> Value {
    let slice = |name: &str, pid, start, end: Nanos, details| {
        let (start, length) = (microseconds(start), microseconds(end.saturating_sub(start)));
        json!({"ph": "X", "name": name, "pid": 1, "tid": pid, "ts": start, "dur": length, "args": details})
    };
    let title = format!("{}: {}", story.name, story.setting);
    let mut records = vec![json!({"ph": "M", "name": "process_name", "pid": 1, "args": {"name": title}})];
    for life in &story.lives {
        let name = json!({"name": life.program});
        records.push(json!({"ph": "M", "name": "thread_name", "pid": 1, "tid": life.pid, "args": name}));
        records.push(slice(&life.command, life.pid, life.start, life.end.unwrap_or(story.end()), json!({})));
    }
    let mut pointer = None;
    for event in &story.events {
        let details = json!({"call": event.call, "meaning": event.sentence});
        records.push(slice(event.name, event.pid, event.started, event.time, details));
        if let Some(offset) = event.pointer.filter(|&offset| pointer.replace(offset) != Some(offset)) {
            let (time, value) = (microseconds(event.time), json!({"byte": offset}));
            records.push(
                json!({"ph": "C", "name": "command file pointer", "pid": 1, "ts": time, "args": value}),
            );
        }
    }
    json!({"traceEvents": records, "displayTimeUnit": "ms"})
}
