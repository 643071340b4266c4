//! The assembler and the linker.

use shellmound_tools::link::{Layout, link};
use shellmound_tools::{Target, asm};

fn words(text: &str) -> Result<Vec<u16>, String> {
    let object =
        asm::assemble(Target::Pdp11, "test.s", &format!(".text first\n{text}")).map_err(|e| e.to_string())?;
    let image = link(Target::Pdp11, Layout::Flat(0o1000), &[&object], &[]).map_err(|e| e.to_string())?;
    Ok(image.flat_bytes().as_chunks().0.iter().copied().map(u16::from_le_bytes).collect())
}

#[test]
fn every_addressing_mode_is_encoded() {
    let modes = ["r1", "(r1)", "(r1)+", "@(r1)+", "-(r1)", "@-(r1)"];
    for (mode, operand) in (0..).zip(modes) {
        assert_eq!(words(&format!("clr {operand}")).unwrap(), [0o5001 | mode << 3]);
    }
    assert_eq!(words("mov 2(r1), @-4(sp)").unwrap(), [0o016176, 2, 0o177774]);
    assert_eq!(words("mov #'a' + 1, @#0177566").unwrap(), [0o012737, 98, 0o177566]);
    assert_eq!(words("here: cmp here, @here").unwrap(), [0o026777, 0o177774, 0o177772]);
}

#[test]
fn a_branch_that_cannot_reach_becomes_a_jump() {
    assert_eq!(words("beq 1f\n.space 254\n1:").unwrap()[0], 0o001577);
    assert_eq!(words("beq 1f\n.space 256\n1:").unwrap()[..3], [0o001002, 0o000167, 256]);
    assert_eq!(words("1: nop\nsob r2, 1b\nbr 1b").unwrap(), [0o240, 0o077202, 0o775]);
}

#[test]
fn macros_and_constants_may_be_used_before_the_constant_is_defined() {
    let text = ".macro pair a, ab\n.word \\a, \\ab * [1 + 1]\n.endm\npair N, 3 ; comment\n.asciz \"a;\"\n.even\nN = 7";
    assert_eq!(words(text).unwrap(), [7, 6, 0o35541, 0]);
}

#[test]
fn only_reachable_fragments_are_kept() {
    let text = ".word used\n.data\nunused: .word missing\n.data\nused: .word _end\n.bss\n.space 100";
    assert_eq!(words(text).unwrap(), [0o1002, 0o1004]);
}

#[test]
fn faults_are_named_with_their_line() {
    let cases = [
        ("nop\nfly r0", "test.s:3:1"),
        ("mov r0", "wrong number of operands"),
        ("a:\na:", "defined twice"),
        ("br 3f", "no label for `3f`"),
        (".byte 1\nnop", "odd address"),
        ("trap 256", "not between 0 and 255"),
        (".macro m\nm\n.endm\nm", "without end"),
        ("jmp away", "defined nowhere"),
    ];
    for (text, cause) in cases {
        let message = words(text).unwrap_err();
        assert!(message.contains(cause), "{cause:?} is not in:\n{message}");
    }
}
