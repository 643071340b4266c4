//! The assembler takes what the disassembler prints, and makes the same instruction of it.

use proptest::prelude::*;
use shellmound_isa::{pdp11, prime};
use shellmound_tools::link::{Layout, link};
use shellmound_tools::{Target, asm};

const ORIGIN: u16 = 0o10000;

/// The words of one instruction. Labels such as `here` lie around it, for those that must be relative.
fn assemble(target: Target, text: &str) -> Result<Vec<u16>, TestCaseError> {
    let fail = |error| TestCaseError::fail(format!("{text}: {error}"));
    let object = asm::assemble(target, "test.s", &format!(".text first\nhere: {text}\n")).map_err(fail)?;
    let bytes = link(target, Layout::Flat(ORIGIN), &[&object], &[]).map_err(fail)?.flat_bytes();
    let word = if target == Target::Pdp11 { u16::from_le_bytes } else { u16::from_be_bytes };
    Ok(bytes.as_chunks().0.iter().copied().map(word).collect())
}

/// Writes the address that ends `text` as a distance from the instruction.
fn with_relative_target(text: &str) -> String {
    let (head, target) = text.rsplit_once(' ').unwrap();
    format!("{head} here + {}", i32::from_str_radix(target, 8).unwrap() - i32::from(ORIGIN))
}

fn extra_word() -> impl Strategy<Value = u16> {
    prop_oneof![any::<u16>(), 0u16..0o1010, 0o177000u16..]
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(5000))]

    #[test]
    fn pdp11_instructions_come_back_word_for_word(
        row in prop::sample::select(pdp11::INSTRUCTIONS),
        operands: u16,
        extras in [extra_word(), extra_word()],
    ) {
        let words = [row.opcode | operands & row.format.operand_mask(), extras[0], extras[1]];
        let pdp11::Disassembly { mut text, words: length } = pdp11::disassemble(ORIGIN, &words);
        // The FP11 has no such accumulators.
        prop_assume!(!text.contains("ac6") && !text.contains("ac7"));
        if matches!(row.format, pdp11::Format::Branch | pdp11::Format::Sob) {
            text = with_relative_target(&text);
        }
        prop_assert_eq!(assemble(Target::Pdp11, &text)?, &words[..length], "{}", text);
    }

    /// Many an address has a short form and a long one, so the texts are compared and not the words.
    #[test]
    fn prime_instructions_come_back_with_their_meaning(
        row in prop::sample::select(prime::INSTRUCTIONS),
        operands: u16,
        is_long: bool,
        extras in [extra_word(), extra_word()],
    ) {
        use prime::Format::*;
        let (first, second) = match row.format {
            Memory if is_long || !row.has_short_form() => (prime::LONG | operands & 0o140023, extras[0]),
            // Only these short forms have a base, and the assembler writes no others but the relative one.
            Memory => ((operands & 0o777).max(0o10) | operands & prime::INDEXED, 0),
            Shift => ((operands & 0o77).max(1), 0),
            Bit => (operands & 0o17, 0),
            Pointer => (0, extras[0] & 0o5400),
            _ => (0, extras[0]),
        };
        let words = [row.opcode | first, second, extras[1]];
        let text = prime::disassemble(prime::Mode::V64, ORIGIN, &words).text;
        if row.modes.contains(prime::Mode::V64) && row.format != Io {
            let again = assemble(Target::Prime, &text)?;
            let found = prime::disassemble(prime::Mode::V64, ORIGIN, &again);
            prop_assert_eq!((found.text, found.words), (text, again.len()));
        }
    }

    #[test]
    fn a_prime_reference_to_a_nearby_label_reaches_it_in_either_form(distance in -300i32..300) {
        let words = assemble(Target::Prime, &format!("lda here + {distance}"))?;
        let text = prime::disassemble(prime::Mode::V64, ORIGIN, &words).text;
        prop_assert_eq!(text.replace("pb+", ""), format!("lda 0{:o}", i32::from(ORIGIN) + distance));
    }
}
