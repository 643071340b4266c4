//! Watches a line's output for what `expect` commands have asked about.

use super::flow::Command;
use crate::attached::device::Device;
use regex_lite::Regex;
use shellmound_core::Nanos;
use std::collections::BTreeMap;

/// How much of the latest output a rule can match.
const REMEMBERED: usize = 1024;

#[derive(Clone)]
pub enum Pattern {
    Text(Vec<u8>),
    Expression(Regex),
}

#[derive(Clone)]
pub struct Rule {
    pub line: Device,
    pub pattern: Pattern,
    /// The pattern as it was written.
    pub source: String,
    /// It takes effect from this match on.
    pub count: u64,
    pub repeats: bool,
    /// It takes all the line's other rules away with it.
    pub clears: bool,
    /// How long the machine runs on first.
    pub delay: Nanos,
    pub actions: Vec<Command>,
}

#[derive(Default)]
pub struct Rules {
    pub rules: Vec<Rule>,
    /// For a rule that gives none of its own.
    pub delay: Nanos,
    /// What has come on each line since a rule last matched there.
    unmatched: BTreeMap<Device, Vec<u8>>,
}

impl Pattern {
    /// The text of each group, if there is a match.
    fn find(&self, output: &[u8]) -> Option<Vec<String>> {
        match self {
            Self::Text(text) => output.ends_with(text).then(Vec::new),
            Self::Expression(expression) => {
                let output = String::from_utf8_lossy(output);
                let groups = expression.captures(&output)?;
                Some(groups.iter().map(|group| group.map_or("", |group| group.as_str()).to_owned()).collect())
            }
        }
    }
}

impl Rules {
    pub fn watch(&self, line: Device) -> bool {
        self.rules.iter().any(|rule| rule.line == line)
    }

    /// Notes a byte of output, and gives the rule that it completes, with the text of its groups.
    pub fn see(&mut self, line: Device, byte: u8) -> Option<(Rule, Vec<String>)> {
        if !self.watch(line) {
            self.unmatched.remove(&line);
            return None;
        }
        let output = self.unmatched.entry(line).or_default();
        output.drain(..output.len().saturating_sub(REMEMBERED));
        output.push(byte);
        let mut own = self.rules.iter_mut().enumerate().filter(|(_, rule)| rule.line == line);
        let (index, rule, groups) =
            own.find_map(|(index, rule)| rule.pattern.find(output).map(|groups| (index, rule, groups)))?;
        output.clear();
        rule.count = rule.count.saturating_sub(1);
        let rule = (rule.count == 0).then(|| rule.clone())?;
        if rule.clears {
            self.rules.retain(|other| other.line != line);
        } else if !rule.repeats {
            self.rules.remove(index);
        }
        Some((rule, groups))
    }
}
