//! The PDP-11 table, decoder and disassembler agree with each other and with DEC's encodings.

use shellmound_isa::pdp11::{INSTRUCTIONS, decode, disassemble, lookup};

#[test]
fn every_row_is_found_by_name_and_decodes_to_its_operation() {
    for row in INSTRUCTIONS {
        let mask = row.format.operand_mask();
        assert_eq!(lookup(row.mnemonic), Some(row));
        assert_eq!(row.opcode & mask, 0, "{}", row.mnemonic);
        for word in row.opcode..=row.opcode | mask {
            assert_eq!(decode(word).map(|found| found.op), Some(row.op), "{word:06o}");
        }
    }
}

#[test]
fn reserved_words_do_not_decode() {
    for word in [0o000010, 0o000077, 0o000210, 0o007000, 0o075040, 0o076777, 0o107000, 0o170013] {
        assert_eq!(decode(word), None, "{word:06o}");
    }
}

#[test]
fn each_format_and_addressing_mode_disassembles() {
    let cases: &[(&[u16], &str)] = &[
        (&[0o000240], "nop"),
        (&[0o000243], "clcc 3"),
        (&[0o012746, 10], "mov #012, -(sp)"),
        (&[0o113767, 0o177560, 0o10], "movb @#0177560, 01016"),
        (&[0o067132, 4], "add @4(r1), @(r2)+"),
        (&[0o021150], "cmp (r1), @-(r0)"),
        (&[0o004777, 0o177774], "jsr pc, @01000"),
        (&[0o000207], "rts pc"),
        (&[0o070221], "mul (r1)+, r2"),
        (&[0o103777], "bcs 01000"),
        (&[0o077102], "sob r1, 0776"),
        (&[0o104411], "trap 011"),
        (&[0o172105], "addf ac5, ac1"),
        (&[0o175600], "stcfi ac2, r0"),
        (&[0o000010], ".word 010"),
        (&[0o012700], ".word 012700"),
        (&[], ""),
    ];
    for (words, text) in cases {
        let found = disassemble(0o1000, words);
        assert_eq!((found.text.as_str(), found.words), (*text, words.len()));
    }
}
