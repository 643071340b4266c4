//! Fast handlers that do two *steps*, which saves the host an indirect jump.
//!
//! A step is one of the instructions that compiled code uses most, or two that often come together. Each
//! instruction keeps a handler of its own too, for those who jump to it.
//!
//! # An example
//!
//! C's `a = b;` compiles to `lda sb+012` and `sta sb+013`. Each has a line in the table at `steps!`:
//!
//! ```text
//! LdaStack [Lda STACK, Following, transfer::lda::<true>]
//! StaStack [Sta STACK, Following, transfer::sta::<true>]
//! ```
//!
//! The first line declares the type `LdaStack`. Its [`Step::run`] works out an address in the `STACK` form, does
//! `transfer::lda` there, and goes to the `Following` instruction by calling `then`. Steps are numbered in
//! the table's order, so these are 0 and 3.
//!
//! When a page is decoded, [`step_of`] gives those numbers, and [`handler_for`] finds `PAIRS[0][3]`, which
//! is `handler::<Both<LdaStack, StaStack>>`. There the `then` of the load is the store, which the compiler
//! puts in line, and only the `then` of the store jumps to another handler.
//!
//! # Adding a step
//!
//! Add a line to the table in one of these forms. Nothing else changes, but the code grows with the square
//! of the number of lines.
//!
//! | Line | For |
//! | --- | --- |
//! | `Name [Op FORM, Next, operation]` | a memory reference in one address form |
//! | `Name [Op, closure]` | an instruction of one word that cannot fault |
//! | `Name [if Subject Relation]` | a branch |
//! | `Name + Name`, after the semicolon | two steps that count as one, so that a handler does up to four |

use std::marker::PhantomData;

use shellmound_core::Budget;
use shellmound_isa::prime::{Op, Relation, Subject};

use super::Cpu;
use super::code::{Page, WORDS, alone};
use super::fast::{Exit, FastHandler, Next, Then};
use super::form::{self, LINK_INDEXED, LONG_LINK, NEARBY, STACK};
use super::ops::{arithmetic, flow, transfer};
use super::registers::{A, X};

/// The most words that a pair covers.
pub const REACH: usize = 8;

trait Step {
    fn run(cpu: &mut Cpu, page: &Page, at: usize, budget: Budget, then: impl Then) -> Exit;
}

struct Both<First, Second>(PhantomData<(First, Second)>);

impl<First: Step, Second: Step> Step for Both<First, Second> {
    #[inline(always)]
    fn run(cpu: &mut Cpu, page: &Page, at: usize, budget: Budget, then: impl Then) -> Exit {
        First::run(
            cpu,
            page,
            at,
            budget,
            #[inline(always)]
            |cpu: &mut Cpu, page: &Page, at, budget| Second::run(cpu, page, at, budget, then),
        )
    }
}

fn handler<S: Step>(cpu: &mut Cpu, page: &Page, at: usize, budget: Budget) -> Exit {
    S::run(cpu, page, at % WORDS, budget, Cpu::go_on)
}

/// What an instruction is known by, or the body of its step.
macro_rules! step {
    (key $op:ident $form:ident, $($rest:tt)*) => {
        (Op::$op, Some($form))
    };
    (key $op:ident, $($rest:tt)*) => {
        (Op::$op, None)
    };
    (key if $subject:ident $relation:ident) => {
        (Op::Branch(Subject::$subject, Relation::$relation), None)
    };
    ($cpu:ident $place:ident $then:ident: if $subject:ident $relation:ident) => {{
        let taken = flow::test($cpu, Subject::$subject, Relation::$relation);
        $cpu.link_branch($place, taken, $then)
    }};
    ($cpu:ident $place:ident $then:ident: $op:ident $form:ident, $next:ident, $operation:expr) => {{
        let (page, at, budget) = $place;
        if $form == STACK && !$cpu.is_in_frame(page[at].word) {
            return alone($cpu, page, at, budget);
        }
        $cpu.link(
            $place,
            (form::words($form), Next::$next),
            $then,
            #[inline(always)]
            |cpu, at| {
                let address = cpu.fast_address::<$form>(page, at)?;
                $operation(cpu, address)
            },
        )
    }};
    ($cpu:ident $place:ident $then:ident: $op:ident, $effect:expr) => {
        $cpu.link($place, (1, Next::Following), $then, |cpu, _| {
            $effect(cpu);
            Ok(())
        })
    };
}

/// Declares a type for each step, and the tables that are indexed by their numbers.
macro_rules! steps {
    ($($name:ident [$($body:tt)*])* ; $($first:ident + $second:ident)*) => {
        $(
            struct $name;

            impl Step for $name {
                #[inline(always)]
                fn run(cpu: &mut Cpu, page: &Page, at: usize, budget: Budget, then: impl Then) -> Exit {
                    let place = (page, at, budget);
                    step!(cpu place then: $($body)*)
                }
            }
        )*

        #[expect(dead_code, reason = "only some steps are doubled")]
        enum Number { $($name),* }

        /// Steps are numbered through these two lists.
        const SINGLES: &[(Op, Option<u8>)] = &[$(step!(key $($body)*)),*];
        const DOUBLES: &[(u8, u8)] = &[$((Number::$first as u8, Number::$second as u8)),*];
        const STEPS: usize = SINGLES.len() + DOUBLES.len();

        const fn followers<S: Step>() -> [FastHandler; STEPS] {
            [$(handler::<Both<S, $name>>,)* $(handler::<Both<S, Both<$first, $second>>>),*]
        }

        /// By the numbers of the first step and of the second.
        static PAIRS: [[FastHandler; STEPS]; STEPS] =
            [$(followers::<$name>(),)* $(followers::<Both<$first, $second>>()),*];
    };
}

steps! {
    LdaStack [Lda STACK, Following, transfer::lda::<true>]
    LdaIndexed [Lda LINK_INDEXED, Following, transfer::lda::<true>]
    LdaLong [Lda LONG_LINK, Following, transfer::lda::<true>]
    StaStack [Sta STACK, Following, transfer::sta::<true>]
    StaIndexed [Sta LINK_INDEXED, Following, transfer::sta::<true>]
    LdxStack [Ldx STACK, Following, |cpu, address| transfer::load::<true>(cpu, address, X)]
    LdxLong [Ldx LONG_LINK, Following, |cpu, address| transfer::load::<true>(cpu, address, X)]
    StxStack [Stx STACK, Following, |cpu, address| transfer::store::<true>(cpu, address, X)]
    SubStack [Sub STACK, Following, arithmetic::sub::<true>]
    SubNearby [Sub NEARBY, Following, arithmetic::sub::<true>]
    SubLong [Sub LONG_LINK, Following, arithmetic::sub::<true>]
    IrsStack [Irs STACK, Skip, arithmetic::irs::<true>]
    Nop [Nop, |_| ()]
    Cal [Cal, |cpu: &mut Cpu| cpu.set[A] &= 0xff]
    Tax [Tax, |cpu: &mut Cpu| cpu.set[X] = cpu.set[A]]
    Bne [if A Ne]
    Beq [if A Eq]
    Bcne [if Codes Ne]
    Bceq [if Codes Eq];
    LdxStack + LdaIndexed
    IrsStack + Nop
    SubNearby + Bcne
    StaStack + StxStack
}

/// The number of the step that does one instruction.
pub fn step_of(op: Op, word: u16) -> Option<u8> {
    let is_it =
        |&(known, form): &(Op, Option<u8>)| known == op && form.is_none_or(|form| form == form::of(word));
    SINGLES.iter().position(is_it).map(|number| number as u8)
}

/// The handler that does the most of these instructions, given by their steps, if that is more than one.
pub fn handler_for(steps: &[u8]) -> Option<FastHandler> {
    let pair = |(first, rest): (usize, &[u8])| Some(PAIRS[first][longest_step(rest)?.0]);
    let (&single, rest) = steps.split_first()?;
    longest_step(steps).and_then(pair).or_else(|| pair((usize::from(single), rest)))
}

fn longest_step(steps: &[u8]) -> Option<(usize, &[u8])> {
    match DOUBLES.iter().position(|&(first, second)| steps.starts_with(&[first, second])) {
        Some(double) => Some((SINGLES.len() + double, &steps[2..])),
        None => steps.split_first().map(|(&single, rest)| (usize::from(single), rest)),
    }
}
