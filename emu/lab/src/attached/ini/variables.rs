//! `%1`, `%NAME%` and the like, which are replaced before a command is read.

use crate::attached::host::BootHost;
use std::collections::BTreeMap;

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
/// No real value is near this long, and one that doubles itself in a loop must stop somewhere.
const LONGEST_VALUE: usize = 4096;

#[derive(Default)]
pub struct Variables(pub BTreeMap<String, String>);

impl Variables {
    pub fn set(&mut self, name: &str, value: &str) {
        self.0.insert(name.to_ascii_uppercase(), value.chars().take(LONGEST_VALUE).collect());
    }

    pub fn get(&self, name: &str, host: &dyn BootHost) -> Option<String> {
        let upper = name.to_ascii_uppercase();
        let of_the_host = || host.variable(name).or_else(|| host.variable(&upper));
        self.0.get(&upper).cloned().or_else(of_the_host).or_else(|| built_in(&upper, &host.date()))
    }

    /// A `%` that starts none of these forms is left as it is.
    pub fn expand(&self, mut text: &str, arguments: &[String], host: &dyn BootHost) -> String {
        let mut expanded = String::new();
        while let Some((before, after)) = text.split_once('%') {
            let (value, length) = match after.as_bytes() {
                [b'%', ..] => ("%".into(), 1),
                [b'*', ..] => (arguments.get(1..).unwrap_or_default().join(" "), 1),
                [digit @ b'0'..=b'9', ..] => {
                    (arguments.get(usize::from(digit - b'0')).cloned().unwrap_or_default(), 1)
                }
                _ => self.named(after, host).unwrap_or(("%".into(), 0)),
            };
            expanded.extend([before, &value]);
            text = &after[length..];
        }
        expanded + text
    }

    /// `NAME%`, `NAME:OLD=NEW%` or `NAME:~START,LENGTH%`, with the length of that.
    fn named(&self, text: &str, host: &dyn BootHost) -> Option<(String, usize)> {
        let inside = text.split_once('%')?.0;
        let (name, edit) = inside.split_once(':').unwrap_or((inside, ""));
        if name.is_empty() || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
            return None;
        }
        let value = self.get(name, host).unwrap_or_default();
        let value = match (edit.strip_prefix('~'), edit.split_once('=')) {
            (Some(span), _) => part_of(&value, span)?,
            (_, Some((old, new))) if !old.is_empty() => value.replace(old, new),
            _ => edit.is_empty().then_some(value)?,
        };
        Some((value, inside.len() + 1))
    }
}

/// A negative start or length counts from the end.
fn part_of(value: &str, span: &str) -> Option<String> {
    let (start, length) = span.split_once(',').unwrap_or((span, "32767"));
    let [start, length] = [start, length].map(|number| number.parse::<i16>().ok().map(isize::from));
    let (start, length, all) = (start?, length?, value.chars().count());
    let start = if start < 0 { all.saturating_add_signed(start) } else { start as usize };
    let end = if length < 0 { all.saturating_add_signed(length) } else { start + length as usize };
    Some(value.chars().take(end).skip(start).collect())
}

fn built_in(name: &str, date: &str) -> Option<String> {
    let year: usize = date.get(..4)?.parse().ok()?;
    // The calendar repeats every 28 years, and most of these systems cannot count past 1999.
    let old_year = year - year.saturating_sub(1999).next_multiple_of(28);
    let span = match name {
        "SIM_NAME" => return Some("PDP-11".into()),
        "SIM_BIN_NAME" => return Some("shellmound".into()),
        "DATE_19XX_YYYY" => return Some(old_year.to_string()),
        "DATE_19XX_YY" => return Some(format!("{:02}", old_year % 100)),
        "DATE_MMM" => {
            return Some((*MONTHS.get(date.get(5..7)?.parse::<usize>().ok()?.checked_sub(1)?)?).into());
        }
        "DATETIME" => 0..19,
        "DATE" => 0..10,
        "DATE_YYYY" => 0..4,
        "DATE_YY" => 2..4,
        "DATE_MM" => 5..7,
        "DATE_DD" => 8..10,
        "TIME" => 11..19,
        "TIME_HH" => 11..13,
        "TIME_MM" => 14..16,
        "TIME_SS" => 17..19,
        _ => return None,
    };
    date.get(span).map(str::to_owned)
}
