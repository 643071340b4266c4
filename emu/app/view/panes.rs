//! Draws one moment of a story on a terminal.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Paragraph, Wrap};
use shellmound_lab::explain::story::{Event, OpenFile, Process, Story, legible, seconds};

const KEYS: &str = " ←→ event   ↑↓ line   n b program   Home End   p play   q quit";
const GAUGE_CELLS: usize = 16;

pub fn draw(frame: &mut Frame, story: &Story, at: usize) {
    let event = &story.events[at];
    let (process_rows, file_rows) = story.scene(event);
    let [title, upper, lower, sentence, keys] =
        frame.area().layout(&Layout::vertical([Length(1), Fill(5), Fill(2), Length(4), Length(1)]));
    let columns = Layout::horizontal([Fill(1), Fill(1)]);
    let ([file, state], [output, calls]) = (upper.layout(&columns), lower.layout(&columns));
    let tree_height = (process_rows.len() as u16 + 2).max(5).min(state.height / 2);
    let [processes, files] = state.layout(&Layout::vertical([Length(tree_height), Fill(1)]));

    let clock = format!("event {} of {}   {:.6} s ", at + 1, story.events.len(), seconds(event.time));
    frame.render_widget(Line::from(format!(" {}: {}", story.name, story.setting)).reversed(), title);
    frame.render_widget(Line::from(clock).right_aligned(), title);
    pane(frame, file, "Command file (▶ is the shared pointer)", command_file(story, event, rows(file)));
    pane(frame, processes, "Processes", process_tree(&process_rows, event, rows(processes)));
    pane(
        frame,
        files,
        "Open files, and who shares them",
        file_rows.into_iter().flat_map(open_file).collect(),
    );
    let written = story.output[..event.output].lines().rev().take(rows(output)).collect::<Vec<_>>();
    pane(frame, output, "Output", written.into_iter().rev().map(Line::from).collect());
    pane(frame, calls, "System calls", recent_calls(&story.events[..=at], rows(calls)));
    let words = Paragraph::new(event.sentence.as_ref().bold()).wrap(Wrap { trim: true });
    frame.render_widget(words.block(Block::bordered().title(" What just happened ").yellow()), sentence);
    frame.render_widget(KEYS.dim(), keys);
}

fn rows(area: Rect) -> usize {
    area.height.saturating_sub(2).into()
}

fn pane(frame: &mut Frame, area: Rect, title: &str, lines: Vec<Line>) {
    frame.render_widget(Paragraph::new(lines).block(Block::bordered().title(format!(" {title} "))), area);
}

/// The first of `rows` rows that keep `focus` near their middle.
fn top(focus: usize, count: usize, rows: usize) -> usize {
    focus.saturating_sub(rows / 2).min(count.saturating_sub(rows))
}

fn command_file(story: &Story, event: &Event, rows: usize) -> Vec<Line<'static>> {
    let pointer = event.pointer.map(|offset| story.split_at(offset));
    let first = top(pointer.as_ref().map_or(0, |pointer| pointer.0), story.lines().count(), rows);
    let line = |(index, text): (usize, &[u8])| {
        let number = format!("{:3} ", index + 1).dim();
        match pointer.clone().filter(|pointer| pointer.0 == index) {
            Some((_, before, after)) => {
                Line::from(vec![number, before.into(), "▶".yellow(), after.yellow().bold()])
            }
            None => Line::from(vec![number, " ".into(), legible(text).into()]),
        }
    };
    story.lines().enumerate().skip(first).take(rows).map(line).collect()
}

fn process_tree(processes: &[&Process], event: &Event, rows: usize) -> Vec<Line<'static>> {
    let focus = processes.iter().position(|process| process.pid == event.pid).unwrap_or(0);
    let lines = processes.iter().map(|process| {
        let branch = process.depth.checked_sub(1).map_or(String::new(), |above| "  ".repeat(above) + "└ ");
        let line = Line::from(format!("{:3} {:<8}{branch}{}", process.pid, process.state, process.command));
        if process.pid == event.pid { line.green().bold() } else { line }
    });
    lines.skip(top(focus, processes.len(), rows)).collect()
}

fn open_file(file: &OpenFile) -> Vec<Line<'static>> {
    let name = file.name.to_string().cyan();
    let state: Span = match (file.offset, file.fill) {
        (Some(offset), _) => format!(" at byte {offset}").into(),
        (_, Some((bytes, room))) => {
            let full = (usize::from(bytes) * GAUGE_CELLS).div_ceil(room.into()).min(GAUGE_CELLS);
            format!(" {}{} {bytes} bytes", "█".repeat(full), "░".repeat(GAUGE_CELLS - full)).into()
        }
        _ => return vec![Line::from(vec![name, format!(": {}", file.holders).dim()])],
    };
    vec![Line::from(vec![name, state]), format!("  {}", file.holders).into()]
}

fn recent_calls(events: &[Event], rows: usize) -> Vec<Line<'static>> {
    let line = |(index, event): (usize, &Event)| {
        let line = Line::from(format!("{:<6} {}", event.program, event.call));
        if index + 1 == events.len() { line } else { line.dim() }
    };
    events.iter().enumerate().skip(events.len().saturating_sub(rows)).map(line).collect()
}
