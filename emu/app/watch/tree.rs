//! Emulated time, by the chain of calls in which it was spent.

use shellmound_core::Nanos;
use std::collections::HashMap;
use std::rc::Rc;

pub type Node = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Frame {
    /// The root of each chain.
    Program(Rc<str>),
    User(&'static str),
    Kernel(&'static str),
}

#[derive(Default)]
pub struct CallTree {
    nodes: Vec<(Option<Node>, Frame)>,
    times: Vec<Nanos>,
    known: HashMap<(Option<Node>, Frame), Node>,
}

impl CallTree {
    pub fn node(&mut self, parent: Option<Node>, frame: Frame) -> Node {
        *self.known.entry((parent, frame)).or_insert_with_key(|key| {
            self.nodes.push(key.clone());
            self.times.push(0);
            self.nodes.len() - 1
        })
    }

    pub fn spend(&mut self, node: Node, time: Nanos) {
        self.times[node] += time;
    }

    /// Each chain that took any time, outermost frame first.
    pub fn chains(&self) -> impl Iterator<Item = (Vec<&Frame>, Nanos)> {
        self.times.iter().enumerate().filter(|(_, time)| **time > 0).map(|(node, &time)| {
            let nodes = std::iter::successors(Some(node), |&node| self.nodes[node].0);
            let mut frames: Vec<_> = nodes.map(|node| &self.nodes[node].1).collect();
            frames.reverse();
            (frames, time)
        })
    }
}
