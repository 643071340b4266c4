//! Chooses the locals that live in registers. Two share one when their lives never overlap.

use super::{Base, Cell, Expr, Function, Label, LocalId, Statement};
use std::cmp::Reverse;
use std::collections::HashMap;

/// A set of candidates, a bit for each.
type Set = u128;

/// Saving and restoring a register costs about as much as this many uses gain.
const USES_THAT_PAY_FOR_A_REGISTER: u32 = 3;

#[derive(Default, Clone, Copy)]
pub struct Usage {
    /// Uses, with those inside loops counted several times.
    pub weight: u32,
    /// Its address is taken, or it is used as something other than its own cell.
    pub escapes: bool,
}

/// For each local, its register, as a number below `registers`.
pub fn allocate_registers(function: &Function, registers: usize) -> Vec<Option<usize>> {
    let usage = usage(function);
    let fits = |id: &LocalId| {
        usage[*id].weight > 0
            && !usage[*id].escapes
            && function.locals[*id].cell.is_some_and(|cell| cell != Cell::Long)
    };
    let mut candidates: Vec<LocalId> = (0..function.locals.len()).filter(fits).collect();
    candidates.sort_by_key(|&id| Reverse(usage[id].weight));
    candidates.truncate(Set::BITS as usize);
    let mut bits = vec![0; function.locals.len()];
    for (position, &id) in candidates.iter().enumerate() {
        bits[id] = 1 << position;
    }

    let conflicts = conflicts(function, &bits);
    let mut tenants: Vec<Set> = vec![0; registers];
    let mut assigned = vec![None; function.locals.len()];
    for (position, &id) in candidates.iter().enumerate() {
        let pays = usage[id].weight >= USES_THAT_PAY_FOR_A_REGISTER;
        assigned[id] = tenants.iter().position(|&set| set & conflicts[position] == 0 && (set != 0 || pays));
        if let Some(register) = assigned[id] {
            tenants[register] |= bits[id];
        }
    }
    assigned
}

pub fn usage(function: &Function) -> Vec<Usage> {
    fn count(expr: &Expr, weight: u32, function: &Function, usage: &mut [Usage]) {
        let own_cell = |id: &LocalId| function.locals[*id].cell == expr.place().map(|place| place.cell);
        let variable = expr.place().and_then(|place| place.local()).filter(own_cell);
        if let Some(id) = variable {
            usage[id].weight = usage[id].weight.saturating_add(weight);
        } else if let Expr::Address(Base::Local(id), _) = *expr {
            usage[id] = Usage { weight: usage[id].weight.saturating_add(weight), escapes: true };
        }
        for child in expr.children().skip(variable.iter().len()) {
            count(child, weight, function, usage);
        }
    }

    let mut usage = vec![Usage::default(); function.locals.len()];
    for (statement, depth) in function.body.iter().zip(loop_depths(&function.body)) {
        if let Some(expr) = statement.expression() {
            count(expr, 1 << (2 * depth.min(6)), function, &mut usage);
        }
    }
    usage
}

fn label_positions(body: &[Statement]) -> HashMap<Label, usize> {
    let position = |(at, statement): (usize, &Statement)| match statement {
        Statement::Label(label) => Some((*label, at)),
        _ => None,
    };
    body.iter().enumerate().filter_map(position).collect()
}

/// A loop is the stretch from a label to the last jump back to it.
fn loop_depths(body: &[Statement]) -> Vec<u32> {
    let labels = label_positions(body);
    let mut loop_ends = HashMap::new();
    for (at, statement) in body.iter().enumerate() {
        let starts = statement.targets().into_iter().map(|label| labels[&label]);
        loop_ends.extend(starts.filter(|&start| start < at).map(|start| (start, at)));
    }
    let mut depths = vec![0; body.len()];
    for (start, end) in loop_ends {
        depths[start..=end].iter_mut().for_each(|depth| *depth += 1);
    }
    depths
}

/// What one statement does to the candidates.
#[derive(Default)]
struct Effect {
    /// Read, or written somewhere inside the expression, where the write may not happen.
    used: Set,
    written_inside: Set,
    /// Overwritten as the statement's last act.
    replaced: Set,
}

impl Effect {
    fn of(statement: &Statement, bits: &[Set]) -> Self {
        let mut effect = Self::default();
        if let Statement::Evaluate(Expr::Store(place, value)) = statement
            && let Some(id) = place.local()
        {
            effect.replaced = bits[id];
            effect.scan(value, bits);
        } else if let Some(expr) = statement.expression() {
            effect.scan(expr, bits);
        }
        effect
    }

    fn scan(&mut self, expr: &Expr, bits: &[Set]) {
        if let Some(id) = expr.place().and_then(|place| place.local()) {
            if !matches!(expr, Expr::Store(..)) {
                self.used |= bits[id];
            }
            if !matches!(expr, Expr::Load(_)) {
                self.written_inside |= bits[id];
            }
        }
        expr.children().for_each(|child| self.scan(child, bits));
    }
}

/// For each candidate, those that cannot share its register.
fn conflicts(function: &Function, bits: &[Set]) -> Vec<Set> {
    let effects: Vec<Effect> = function.body.iter().map(|statement| Effect::of(statement, bits)).collect();
    let (live_at_entry, live_after) = liveness(&function.body, &effects);
    let mut conflicts = vec![0; Set::BITS as usize];
    let mut separate = |these: Set, those: Set| {
        for (from, to) in [(these, those), (those, these)] {
            let mut rest = if to == 0 { 0 } else { from };
            while rest != 0 {
                conflicts[rest.trailing_zeros() as usize] |= to;
                rest &= rest - 1;
            }
        }
    };
    let parameters = function.parameters.iter().fold(0, |set, (id, _)| set | bits[*id]);
    separate(parameters, parameters | live_at_entry);
    for (effect, live) in effects.iter().zip(live_after) {
        separate(effect.replaced, live);
        separate(effect.written_inside, live | effect.used | effect.written_inside | effect.replaced);
    }
    conflicts
}

/// The candidates that are live on entry, and after each statement.
fn liveness(body: &[Statement], effects: &[Effect]) -> (Set, Vec<Set>) {
    let labels = label_positions(body);
    let successors = |(at, statement): (usize, &Statement)| {
        let jumps = statement.targets().into_iter().map(|label| labels[&label]);
        jumps.chain(statement.falls_through().then_some(at + 1)).collect::<Vec<_>>()
    };
    let successors: Vec<_> = body.iter().enumerate().map(successors).collect();
    let (mut before, mut after) = (vec![0; body.len() + 1], vec![0; body.len()]);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for at in (0..body.len()).rev() {
            after[at] = successors[at].iter().fold(0, |set, &next| set | before[next]);
            let live = after[at] & !effects[at].replaced | effects[at].used;
            changed |= std::mem::replace(&mut before[at], live) != live;
        }
    }
    (before[0], after)
}
