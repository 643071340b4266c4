//! Floating point. `float` and `double` are both the machine's four-word format.
//!
//! Few programs use it, so the back ends know nothing of it: like a struct, a float is handled by its
//! address, and each operation is a call to a routine of the library's that uses the hardware.

use super::Parser;
use super::value::{Value, library_call};
use crate::cc::ir::{Base, Cell, Datum, Expr, Name, Place, Relation, Sign, Width, fold};
use crate::cc::source::{Result, Span};
use crate::cc::types::{Kind, Rank, Type};

impl Parser {
    /// Constants lie in static data, under names that give their values back for folding.
    pub(super) fn float_constant(&mut self, number: f64) -> Value {
        let name: Name = format!("float.{:x}", number.to_bits()).into();
        if self.floats.insert(name.clone(), number).is_none() {
            self.add_hidden_global(&name, self.float_data(number));
        }
        Value::new(Expr::Address(Base::Global(name), 0), Type::FLOAT)
    }

    pub(super) fn float_of(&self, address: &Expr) -> Option<f64> {
        let Expr::Address(Base::Global(name), 0) = address else { return None };
        self.floats.get(name).copied()
    }

    pub(super) fn float_data(&self, number: f64) -> Vec<Datum> {
        (self.encode_float)(number).map(|word| Datum::Number(word.into(), Cell::Word)).into()
    }

    /// Calls a routine that puts its result where its first argument points, and returns that address.
    fn float_call(&mut self, name: &str, operands: Vec<Expr>) -> Expr {
        let result = Expr::Address(Base::Local(self.new_local(&Type::FLOAT)), 0);
        library_call(name, [vec![result], operands].concat(), Width::Word)
    }

    pub(super) fn convert_to_float(&mut self, value: Value) -> Expr {
        let (sign, width) = (self.types.promoted(&value.ty).sign(), value.ty.width());
        if value.ty.is_float() {
            return value.expr;
        }
        if let Some(number) = value.expr.constant() {
            return self.float_constant(fold::interpret(number, width, sign) as f64).expr;
        }
        let long = self.convert(value, &Type::integer(Rank::Long, sign));
        let is_wide = (width, sign) == (Width::Long, Sign::Unsigned);
        self.float_call(if is_wide { "__float_from_unsigned" } else { "__float_from_long" }, vec![long])
    }

    pub(super) fn convert_from_float(&mut self, address: Expr, to: &Type) -> Expr {
        let long = match (self.float_of(&address), &to.kind) {
            (_, Kind::Integer(Rank::Bool, _)) => {
                let zero = self.float_constant(0.0).expr;
                return self.compare_floats(Relation::NotEqual, address, zero);
            }
            (Some(number), _) => fold::constant(number as i64, Width::Long),
            (_, Kind::Integer(Rank::Long, Sign::Unsigned)) => {
                library_call("__float_to_unsigned", vec![address], Width::Long)
            }
            _ => library_call("__float_to_long", vec![address], Width::Long),
        };
        self.convert(Value::new(long, Type::integer(Rank::Long, Sign::Signed)), to)
    }

    pub(super) fn compare_floats(&self, relation: Relation, left: Expr, right: Expr) -> Expr {
        let order = match (self.float_of(&left), self.float_of(&right)) {
            (Some(a), Some(b)) => fold::word(i8::from(a > b) - i8::from(a < b)),
            _ => library_call("__float_compare", vec![left, right], Width::Word),
        };
        fold::compare(relation.with_sign(Sign::Signed), order, fold::word(0))
    }

    pub(super) fn float_arithmetic(
        &mut self,
        operator: &str,
        left: Value,
        right: Value,
        span: Span,
    ) -> Result<Value> {
        let (name, apply): (_, fn(f64, f64) -> f64) = match operator {
            "+" => ("__float_add", |a, b| a + b),
            "-" => ("__float_subtract", |a, b| a - b),
            "*" => ("__float_multiply", |a, b| a * b),
            "/" => ("__float_divide", |a, b| a / b),
            _ => return span.error(format!("`{operator}` needs integers")),
        };
        let left = self.convert_as_assigned(left, &Type::FLOAT, span)?;
        let right = self.convert_as_assigned(right, &Type::FLOAT, span)?;
        let folded = self.float_of(&left).zip(self.float_of(&right)).map(|(a, b)| apply(a, b));
        Ok(match folded.filter(|&number| is_in_range(number)) {
            Some(number) => self.float_constant(number),
            None => Value::new(self.float_call(name, vec![left, right]), Type::FLOAT),
        })
    }

    /// A float that matches `...` is passed whole, as two longs. The call that fetches it also brings in
    /// `printf`'s conversions, which other programs are spared.
    pub(super) fn float_argument(&mut self, address: Expr) -> (Expr, [Expr; 2]) {
        let (preparation, address) =
            self.temporary(library_call("__float_argument", vec![address], Width::Word));
        let half = |words: u16| {
            let address = Box::new(fold::add(address.clone(), fold::word(words * self.types.word_size)));
            Expr::Load(Place { address, cell: Cell::Long, volatile: false })
        };
        (preparation, [half(0), half(2)])
    }
}

/// The PDP-11 has the smaller range.
pub fn is_in_range(number: f64) -> bool {
    number.abs() < 2f64.powi(127)
}
