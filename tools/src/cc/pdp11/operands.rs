//! Matches expressions to addressing modes, and orders the work when an instruction needs two operands.

use super::code::{Operand, POP, PUSH, R0, R1, Register, SP, indirect};
use super::{Generator, other};
use crate::cc::emit::Fixed;
use crate::cc::ir::{Base, Binary, Cell, Expr, Place, Sign, Unary, Width, fold};

/// What it takes to turn something into an operand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Nothing,
    /// Only the register that it is told to use.
    OneRegister,
    BothRegisters,
}

/// Something that an instruction reads or writes.
#[derive(Clone, Copy)]
pub enum Item<'a> {
    Word(&'a Expr),
    /// A word that a byte instruction will read.
    LowByte(&'a Expr),
    Place(&'a Place),
}

impl Generator {
    pub(super) fn register_of(&self, place: &Place) -> Option<Register> {
        self.registers[place.local()?]
    }

    /// A `char` in a register is kept extended, and so counts as a word.
    pub(super) fn cell(&self, place: &Place) -> Cell {
        if self.register_of(place).is_some() { Cell::Word } else { place.cell }
    }

    /// The place and sign of a byte that is loaded from memory.
    pub(super) fn byte_load<'a>(&self, expr: &'a Expr) -> Option<(&'a Place, Sign)> {
        let Expr::Load(place) = expr else { return None };
        let Cell::Byte(sign) = self.cell(place) else { return None };
        Some((place, sign))
    }

    pub(super) fn low_byte<'a>(&self, expr: &'a Expr) -> Item<'a> {
        match (expr, self.byte_load(expr)) {
            (Expr::Unary(Unary::Narrow(_), whole), _) => self.low_byte(whole),
            (_, Some((place, _))) => Item::Place(place),
            _ => Item::LowByte(expr),
        }
    }

    /// The distance of an address in the frame from the stack pointer at entry.
    pub(super) fn frame_offset(&self, expr: &Expr) -> Option<i16> {
        match *expr {
            Expr::Address(Base::Local(id), offset) => Some(self.slots[id].wrapping_add(offset)),
            Expr::Address(Base::Varargs, offset) => Some(self.varargs.wrapping_add(offset)),
            _ => None,
        }
    }

    /// A word that is an operand as it stands.
    pub(super) fn direct(&self, expr: &Expr) -> Option<Operand> {
        match expr {
            Expr::Load(place) if self.cell(place) == Cell::Word => self.direct_place(place),
            Expr::Unary(Unary::Truncate, long) => self.direct_place(&low_word(long)?),
            _ => Fixed::of(expr).map(Operand::Immediate),
        }
    }

    pub(super) fn direct_place(&self, place: &Place) -> Option<Operand> {
        if let Some(register) = self.register_of(place) {
            return Some(register.into());
        }
        if let Some(offset) = self.frame_offset(&place.address) {
            return Some(Operand::Frame(offset));
        }
        let size = place.cell.size(2) as i16;
        let steppable = |pointer| self.register_of(pointer).filter(|_| place.cell != Cell::Long);
        match &*place.address {
            Expr::PostIncrement(pointer, step) if *step == size => steppable(pointer).map(Operand::Increment),
            Expr::Store(pointer, value)
                if **value == fold::add(Expr::Load(pointer.clone()), fold::word(-size)) =>
            {
                steppable(pointer).map(Operand::Decrement)
            }
            Expr::Binary(Binary::Add, base, offset) => match self.direct(base)? {
                Operand::Register(register) => Some(Operand::Index(register, Fixed::of(offset)?)),
                _ => None,
            },
            address => pointee(self.direct(address)?, place.cell),
        }
    }

    fn direct_item(&self, item: Item) -> Option<Operand> {
        match item {
            Item::Word(expr) => self.direct(expr),
            Item::LowByte(expr) => self.direct(expr).filter(|word| {
                matches!(word, Operand::Register(_) | Operand::Immediate(_) | Operand::Frame(_))
            }),
            Item::Place(place) => self.direct_place(place),
        }
    }

    pub(super) fn need_of(&self, item: Item) -> Need {
        match item {
            _ if self.direct_item(item).is_some() => Need::Nothing,
            Item::Word(expr) | Item::LowByte(expr) => self.need_to_load(expr),
            Item::Place(place) => self.need_to_load(&place.address),
        }
    }

    pub(super) fn need(&self, expr: &Expr) -> Need {
        self.need_of(Item::Word(expr))
    }

    /// Mirrors [`Self::load`]: whatever is not listed here may use both scratch registers.
    fn need_to_load(&self, expr: &Expr) -> Need {
        let need = match expr {
            _ if expr.width() == Width::Long => Need::BothRegisters,
            Expr::Constant(..) | Expr::Address(..) => Need::OneRegister,
            Expr::Load(place) => self.need_of(Item::Place(place)),
            Expr::Unary(Unary::Truncate, long) => {
                low_word(long).map_or(Need::BothRegisters, |place| self.need_of(Item::Place(&place)))
            }
            Expr::Unary(_, value) => self.need(value),
            Expr::Binary(op, left, right) => match self.ordered(*op, left, right) {
                (left, right) if self.applies_directly(*op, right) => self.need(left),
                _ => Need::BothRegisters,
            },
            Expr::Store(place, value) if self.direct_place(place).is_some() => self.need(value),
            Expr::PostIncrement(place, _)
                if self.direct_place(place).is_some() && !place.address.has_effects() =>
            {
                Need::OneRegister
            }
            _ => Need::BothRegisters,
        };
        need.max(Need::OneRegister)
    }

    /// Whether `op right` can be done to a register without touching another.
    fn applies_directly(&self, op: Binary, right: &Expr) -> bool {
        match (op, right) {
            (Binary::Add, Expr::Address(..)) | (Binary::And | Binary::ShiftRight(_), Expr::Constant(..)) => {
                true
            }
            (Binary::And, Expr::Unary(Unary::Complement, mask)) => self.direct(mask).is_some(),
            (Binary::Add | Binary::Subtract | Binary::Or | Binary::ShiftLeft, _) => {
                self.direct(right).is_some()
            }
            _ => false,
        }
    }

    /// Where order does not matter, an operand that needs no work goes on the right.
    pub(super) fn ordered<'a>(&self, op: Binary, left: &'a Expr, right: &'a Expr) -> (&'a Expr, &'a Expr) {
        let commutes = matches!(op, Binary::Add | Binary::Or | Binary::Multiply);
        let exchange = commutes
            && !self.applies_directly(op, right)
            && self.direct(right).is_none()
            && self.direct(left).is_some();
        if exchange { (right, left) } else { (left, right) }
    }

    /// Does whatever work an item needs, in `scratch` if one register will do, and returns its operand.
    pub(super) fn fetch(&mut self, item: Item, scratch: Register) -> Operand {
        match item {
            Item::Word(expr) => self.source(expr, scratch),
            Item::Place(place) => self.place(place, scratch),
            Item::LowByte(expr) => self.direct_item(item).unwrap_or_else(|| {
                self.load(expr, scratch);
                scratch.into()
            }),
        }
    }

    pub(super) fn source(&mut self, expr: &Expr, scratch: Register) -> Operand {
        match (expr, expr.place().and_then(|place| self.register_of(place))) {
            (Expr::Load(place), _) if self.cell(place) == Cell::Word => self.place(place, scratch),
            (Expr::Store(_, value), Some(variable)) => {
                self.assign_register(variable, value, scratch);
                variable.into()
            }
            _ => self.direct(expr).unwrap_or_else(|| {
                self.load(expr, scratch);
                scratch.into()
            }),
        }
    }

    pub(super) fn place(&mut self, place: &Place, scratch: Register) -> Operand {
        if let Some(operand) = self.direct_place(place) {
            return operand;
        }
        if let Expr::Binary(Binary::Add, base, offset) = &*place.address {
            if let Some(offset) = Fixed::of(offset) {
                return Operand::Index(self.any_register(base, scratch), offset);
            }
            if let Some(offset) = self.frame_offset(offset) {
                self.load(base, scratch);
                self.emit("add", [SP.into(), scratch.into()]);
                return Operand::Index(scratch, Fixed::number(offset.wrapping_add(self.depth)));
            }
        }
        let pointer = self.source(&place.address, scratch);
        pointee(pointer.clone(), place.cell).unwrap_or_else(|| {
            self.copy(pointer, scratch.into());
            indirect(scratch)
        })
    }

    /// A register that holds the value and must not be changed.
    pub(super) fn any_register(&mut self, expr: &Expr, scratch: Register) -> Register {
        match self.source(expr, scratch) {
            Operand::Register(register) => register,
            operand => {
                self.copy(operand, scratch.into());
                scratch
            }
        }
    }

    /// The operands of one instruction, which must use each exactly once, the first one first.
    pub(super) fn pair(&mut self, first: Item, second: Item) -> [Operand; 2] {
        match (self.need_of(first), self.need_of(second)) {
            (Need::Nothing, _) | (_, Need::Nothing) => [self.fetch(first, R0), self.fetch(second, R0)],
            (_, Need::OneRegister) => [self.fetch(first, R0), self.fetch(second, R1)],
            (Need::OneRegister, _) => {
                let second = self.fetch(second, R0);
                [self.fetch(first, R1), second]
            }
            _ => {
                let is_byte = matches!(first, Item::Place(Place { cell: Cell::Byte(_), .. }));
                let first = self.fetch(first, R0);
                self.emit(if is_byte { "movb" } else { "mov" }, [first, PUSH]);
                [POP, self.fetch(second, R0)]
            }
        }
    }

    /// Loads `left` into `target`, and returns an operand for `right` that does not use `target`.
    pub(super) fn load_beside(&mut self, left: &Expr, right: Item, target: Register) -> Operand {
        if self.need_of(right) <= Need::OneRegister {
            self.load(left, target);
            return self.fetch(right, other(target));
        }
        if self.need(left) <= Need::OneRegister {
            let right = self.fetch(right, other(target));
            self.load(left, target);
            return right;
        }
        if let Item::Word(right) = right {
            self.push(right);
            self.load(left, target);
            return POP;
        }
        self.push(left);
        let right = self.fetch(right, other(target));
        self.copy(POP, target.into());
        right
    }
}

/// A deferred mode cannot reach the second word of a long.
fn pointee(pointer: Operand, cell: Cell) -> Option<Operand> {
    pointer.pointee().filter(|operand| cell != Cell::Long || !matches!(operand, Operand::Deferred(_)))
}

/// The less significant word of a long in memory, which is its second.
pub fn low_word(long: &Expr) -> Option<Place> {
    let Expr::Load(place) = long else { return None };
    let address = Box::new(fold::add((*place.address).clone(), fold::word(2)));
    Some(Place { address, cell: Cell::Word, volatile: place.volatile })
}
