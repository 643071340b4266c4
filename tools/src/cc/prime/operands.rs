//! Matches expressions to addresses, and moves values to and from the accumulator.

use super::code::{Line, Operand, Slot};
use super::{Generator, sized, words};
use crate::cc::emit::Fixed;
use crate::cc::ir::{Base, Binary, Expr, Place, Unary, Width};

/// Where a variadic function keeps the address of its further arguments.
pub const VARARGS: Operand = Operand::Frame { slot: Slot::Temporaries, offset: 0, indexed: false };

impl Generator {
    pub(super) fn local(&self, id: usize, offset: i16, indexed: bool) -> Operand {
        let slot = if self.private[id] { Slot::Private(id) } else { Slot::Addressed(id) };
        Operand::Frame { slot, offset, indexed }
    }

    /// The memory at a fixed address, or that far beyond X.
    fn at(&self, address: &Expr, indexed: bool) -> Option<Operand> {
        match address {
            Expr::Address(Base::Local(id), offset) => Some(self.local(*id, *offset, indexed)),
            _ => Fixed::of(address).map(|address| Operand::Data { address, indexed }),
        }
    }

    /// Splits an address into the part that X must hold, if any, and the operand that then reaches it.
    fn split<'a>(&self, address: &'a Expr) -> (Option<&'a Expr>, Operand) {
        if let Some(operand) = self.at(address, false) {
            return (None, operand);
        }
        if let Expr::Binary(Binary::Add, index, rest) = address
            && let Some(operand) = self.at(rest, true)
        {
            return (Some(index), operand);
        }
        (Some(address), Operand::Data { address: Fixed::number(0), indexed: true })
    }

    /// A value that is an operand as it stands.
    pub(super) fn direct(&self, expr: &Expr) -> Option<Operand> {
        match expr {
            Expr::Constant(number, Width::Long) => Some(Operand::Long(*number)),
            Expr::Address(Base::Varargs, 0) => Some(VARARGS),
            Expr::Load(place) => self.at(&place.address, false),
            Expr::Unary(Unary::Truncate, long) => self.direct(long).map(|operand| operand.plus(1)),
            _ => Fixed::of(expr).map(Operand::Word),
        }
    }

    /// Whether X can be given this value without the accumulator.
    pub(super) fn goes_straight_to_x(&self, expr: &Expr) -> bool {
        match expr {
            Expr::PostIncrement(place, 1) => self.at(&place.address, false).is_some(),
            _ => self.direct(expr).is_some(),
        }
    }

    pub(super) fn load_x(&mut self, expr: &Expr) {
        match (self.direct(expr), expr.place().and_then(|place| self.at(&place.address, false))) {
            (Some(operand), _) => self.emit("ldx", operand),
            (_, Some(counter)) if self.goes_straight_to_x(expr) => {
                self.emit("ldx", counter.clone());
                self.lines.push(Line::Increment(counter));
            }
            _ => {
                self.load(expr);
                self.plain("tax");
            }
        }
    }

    fn place_spares_accumulator(&self, place: &Place) -> bool {
        self.split(&place.address).0.is_none_or(|index| self.goes_straight_to_x(index))
    }

    /// Whether a value can become an operand while the accumulator holds something else.
    pub(super) fn spares_accumulator(&self, expr: &Expr) -> bool {
        self.direct(expr).is_some()
            || matches!(expr, Expr::Load(place) if self.place_spares_accumulator(place))
    }

    pub(super) fn place(&mut self, place: &Place) -> Operand {
        let (index, operand) = self.split(&place.address);
        index.into_iter().for_each(|index| self.load_x(index));
        operand
    }

    /// Works out a value and keeps it in the frame.
    pub(super) fn set_aside(&mut self, expr: &Expr) -> Operand {
        self.load(expr);
        let kept = self.temporary(words(expr.width()));
        self.emit(sized(expr.width(), "sta", "stl"), kept.clone());
        kept
    }

    /// Loads `left`, and returns an operand for `right`, which is good until X or a temporary is next used.
    pub(super) fn load_beside(&mut self, left: &Expr, right: &Expr) -> Operand {
        self.scoped(|generator| {
            let kept = (!generator.spares_accumulator(right)).then(|| generator.set_aside(right));
            generator.load(left);
            match (kept.or_else(|| generator.direct(right)), right.place()) {
                (Some(operand), _) => operand,
                (None, Some(place)) => generator.place(place),
                (None, None) => unreachable!("only a load spares the accumulator without being direct"),
            }
        })
    }

    pub(super) fn store(&mut self, place: &Place, value: &Expr) {
        let (index, destination) = self.split(&place.address);
        match index {
            Some(index) if !self.place_spares_accumulator(place) && self.direct(value).is_some() => {
                self.load_x(index);
                self.load(value);
            }
            Some(index) if !self.place_spares_accumulator(place) => self.scoped(|generator| {
                let kept = generator.set_aside(index);
                generator.load(value);
                generator.emit("ldx", kept);
            }),
            _ => {
                self.load(value);
                self.place(place);
            }
        }
        self.emit(sized(value.width(), "sta", "stl"), destination);
    }
}
