//! One process's chain of calls, worked out from where its program counter arrives.
//!
//! Arriving at a function's entry is a call, and arriving elsewhere in one that is on the chain is a return to it.
//! That covers tail calls and longjmp too, and shows a function that calls itself as one frame.

use super::load_maps::program_of;
use super::tree::{CallTree, Frame, Node};

/// Deeper recursion is charged to the frame at this depth.
const DEEPEST: usize = 100;

pub struct Arrival {
    pub frame: Frame,
    pub is_entry: bool,
    /// Its stack frame, in a process whose symbols are too few to tell a call from a return.
    pub stack: Option<u32>,
}

#[derive(Clone)]
struct Link {
    name: &'static str,
    node: Node,
    stack: Option<u32>,
}

#[derive(Clone)]
pub struct Chain {
    root: Node,
    /// The user's frames, then the kernel's.
    links: Vec<Link>,
    user_depth: usize,
}

impl Chain {
    pub fn new(root: Node) -> Self {
        Self { root, links: Vec::new(), user_depth: 0 }
    }

    pub fn innermost(&self) -> Option<&'static str> {
        self.links.last().map(|link| link.name)
    }

    pub fn leave_kernel(&mut self) {
        self.links.truncate(self.user_depth);
    }

    /// Returns the node that time is now charged to.
    pub fn enter(&mut self, tree: &mut CallTree, Arrival { frame, is_entry, stack }: Arrival) -> Node {
        let (Frame::User(name) | Frame::Loaded(name) | Frame::Kernel(name)) = frame else { return self.root };
        let is_user = !matches!(frame, Frame::Kernel(_));
        let first = if is_user { 0 } else { self.user_depth };
        if is_user {
            self.leave_kernel();
        }
        let links = &self.links[first..];
        let same = links.iter().rposition(|link| link.name == name && link.stack == stack);
        // A function that has called itself is on the chain with its first stack frame only.
        let caller = links.len().checked_sub(2).filter(|&depth| links[depth].name == name);
        match same.or(caller).filter(|_| !is_entry) {
            Some(depth) => self.links.truncate(first + depth + 1),
            None => {
                self.links.truncate(first + DEEPEST);
                let node = tree.node(Some(self.parent_for(name)), frame);
                self.links.push(Link { name, node, stack });
            }
        }
        if is_user {
            self.user_depth = self.links.len();
        }
        self.links.last().map_or(self.root, |link| link.node)
    }

    /// Each of the Subsystem's programs is shown without those that called it.
    fn parent_for(&self, name: &str) -> Node {
        let caller = || self.links.iter().rev().find_map(|link| program_of(link.name));
        let is_new_program = program_of(name).is_some_and(|program| Some(program) != caller());
        self.links.last().filter(|_| !is_new_program).map_or(self.root, |link| link.node)
    }
}
