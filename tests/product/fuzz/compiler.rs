//! Damaged C and assembly, through `cc`.

use super::{mutated, survives};
use crate::effort::cases;
use crate::support::{MACHINES, Scratch, files_in};
use fastrand::Rng;

const C_TOKENS: &str = "(|)|{|}|[|]|*|&|,|;|-|!|~|?|:|=|.|->|...|\"|'|\\|#|##|\n#define |\n#if |/0|%0|<<99|0|-1|65536|\
    2147483648|1e99|1.5| void | long | char | double | struct | static | sizeof | typedef | case |(void)|[0]|[32767]|+1";
const ASSEMBLY_TOKENS: &str =
    "(|)|,|;|:|#|@|-|+|*|/0|\"|'|[|]|.|=|1f|1b|0177777|99999999999|\n.word |\n.macro |\n.data\n";

fn try_mutants(folder: impl Fn(&str) -> String, extension: &str, tokens: &str, count: u64) {
    let (name, tokens) = (format!("case.{extension}"), tokens.split('|').collect::<Vec<_>>());
    for seed in 0..cases(count) {
        let (scratch, machine) = (Scratch::new(), MACHINES[seed as usize % 2]);
        let paths = files_in(folder(machine), extension);
        let samples: Vec<_> = paths.iter().map(|path| std::fs::read(path).unwrap()).collect();
        scratch.write(&name, mutated(&mut Rng::with_seed(seed), &samples, &tokens));
        let headers = paths[0].parent().unwrap().to_str().unwrap();
        survives(&scratch, &["cc", "--machine", machine, "-I", headers, &name], &[0, 1], seed);
    }
}

#[test]
fn damaged_c_is_compiled_or_rejected() {
    try_mutants(|_| "tests/guest/compiler".into(), "c", C_TOKENS, 120);
}

#[test]
fn damaged_assembly_is_assembled_or_rejected() {
    try_mutants(|machine| format!("guest/lib/arch/{machine}"), "s", ASSEMBLY_TOKENS, 40);
}

#[test]
fn nothing_nests_or_chains_until_the_compilers_stack_overflows() {
    let many = |text: &str| text.repeat(20_000);
    let doubling: String = (0..40).map(|n| format!("#define m{} m{n} m{n}\n", n + 1)).collect();
    let bodies = [
        many("{") + &many("}"),
        many("if (x) ") + ";",
        many("if (x) ; else ") + ";",
        many("- ") + "x;",
        many("(int)") + "x;",
        many("x + ") + "x;",
        many("x && ") + "x;",
        many("x, ") + "x;",
        many("x = ") + "x;",
        many("x ? x : ") + "x;",
        format!("int {}p;", many("*")),
        format!("int a{};", many("[1]")),
        format!("int {}a{};", many("("), many(")")),
        format!("int a = {}1{};", many("{"), many("}")),
        format!("{}int a;{}", many("struct {"), many("} a;")),
        format!("struct s {{ struct s *n; }} *p; p{};", many("->n")),
        format!("\n#if {}1\n#endif\n", many("!")),
        format!("\n#define f(a) a\n{}x{};", "f(".repeat(2000), ")".repeat(2000)),
        format!("\n{doubling}m40;"),
    ];
    for (number, body) in (0..).zip(bodies) {
        let scratch = Scratch::new();
        scratch.write("case.c", format!("int x; int main(void) {{ {body} }}\n"));
        survives(&scratch, &["cc", "--machine", MACHINES[number as usize % 2], "case.c"], &[0, 1], number);
    }
}
