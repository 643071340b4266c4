//! Seeded random C programs must print the same for us as for gcc.
//!
//! The host's `int` is wider, so every operation is cast to an exact width. Within a statement each
//! variable with a side effect appears once, so that the order of evaluation does not matter.

use crate::compiler::run_with_gcc;
use crate::support::{MACHINES, Scratch};
use fastrand::Rng;

const FUNCTIONS: usize = 12;
const STATEMENTS: usize = 14;

struct Generator {
    rng: Rng,
    types: &'static [&'static str],
    /// The side effects that this statement has not used yet.
    effects: Vec<String>,
}

impl Generator {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }

    fn constant(&mut self) -> String {
        let edges = [
            0,
            1,
            2,
            3,
            7,
            8,
            10,
            127,
            128,
            255,
            256,
            0x7fff,
            0x8000,
            0xffff,
            0x10000,
            0x7fff_ffff,
            u32::MAX,
        ];
        let value =
            if self.rng.u8(..4) > 0 { edges[self.rng.usize(..edges.len())] } else { self.rng.u32(..) };
        format!("({}){value}UL", self.pick(self.types))
    }

    fn place(&mut self, depth: u32) -> String {
        let ty = self.pick(self.types);
        match self.rng.u8(..10) {
            0..=3 => self.pick(&["a", "b", "c", "d", "e", "f", "g"]).into(),
            4 => format!("global_{ty}"),
            5 => format!("record->m_{ty}"),
            6 => format!("*pointer_{ty}"),
            7 => format!("local[{} & 3]", self.expression(depth.saturating_sub(1))),
            8 => format!("records[{} & 1].m_{ty}", self.expression(depth.saturating_sub(1))),
            _ => format!("array_{ty}[{} & 7]", self.expression(depth.saturating_sub(1))),
        }
    }

    fn expression(&mut self, depth: u32) -> String {
        if depth == 0 {
            return if self.rng.u8(..3) == 0 { self.constant() } else { self.place(0) };
        }
        let ty = self.pick(self.types);
        let [left, right] = [(); 2].map(|()| {
            let depth = self.rng.u32(..depth);
            self.expression(depth)
        });
        let (left, right) = (format!("({ty}){left}"), format!("({ty}){right}"));
        let text = match self.rng.u8(..14) {
            0..=3 => format!("{left} {} {right}", self.pick(&["+", "-", "*", "&", "|", "^"])),
            4 => format!("{left} {} {right}", self.pick(&["==", "!=", "<", "<=", ">", ">=", "&&", "||"])),
            // The divisor is neither 0 nor -1.
            5 => format!("{left} {} ({ty})({right} & ~2 | 4)", self.pick(&["/", "%"])),
            6 => format!(
                "{left} {} ({right} & {})",
                self.pick(&["<<", ">>"]),
                if ty.contains("32") { 31 } else { 15 }
            ),
            7 => format!("{left} {} {}", self.pick(&["<<", ">>", "/", "%", "*"]), self.rng.u8(1..16)),
            8 => format!("{}{left}", self.pick(&["-", "~", "!"])),
            9 => format!("{} ? {left} : {right}", self.expression(depth - 1)),
            10 => format!(
                "{}({left}, {right}, {})",
                self.pick(&["mix", "blend", "(*indirect)"]),
                self.expression(0)
            ),
            11 => self.effects.pop().map_or(left.clone(), |effect| effect.replace('@', &left)),
            _ => self.place(depth),
        };
        format!("({ty})({text})")
    }

    fn statement(&mut self, nesting: u32) -> String {
        let ty = self.pick(self.types);
        self.effects =
            ["counter++", "--tally", "stored = @", "*cursor++", "side.m_int32_t += @", "side.m_int16_t--"]
                .map(String::from)
                .into();
        self.effects.push(format!("spare_{ty}[counter2++ & 7] = @"));
        self.rng.shuffle(&mut self.effects);
        let value = self.expression(3);
        match self.rng.u8(..if nesting > 0 { 10 } else { 7 }) {
            0..=2 => format!("{} = {value};", self.place(2)),
            3 | 4 => format!("{} {}= {value};", self.place(2), self.pick(&["+", "-", "*", "&", "|", "^"])),
            5 => format!("({}){};", self.place(1), self.pick(&["++", "--", " >>= 1", " <<= 1", " += 5"])),
            6 => format!("note({value});"),
            7 => format!(
                "if ({value}) {{ {} }} else {{ {} }}",
                self.statement(nesting - 1),
                self.statement(nesting - 1)
            ),
            8 => format!(
                "for (int i = 0; i < 2; i++) {{ int16_t t = {value}; {} note(t); }}",
                self.statement(nesting - 1)
            ),
            _ => {
                let step = self.rng.i32(1..5);
                let arms = (0..9).map(|case| {
                    format!("case {}: note({case}); {}", case * step - 3, ["break;", ""][case as usize % 2])
                });
                format!(
                    "switch (({value} & 15) {} 3) {{ {} default: a++; }}",
                    self.pick(&["-", "+"]),
                    arms.collect::<String>()
                )
            }
        }
    }

    fn function(&mut self, number: usize) -> String {
        let [a, b, c, d, e, f, g] = [(); 7].map(|()| self.pick(self.types));
        let each = |text: &str| self.types.iter().map(|ty| text.replace('@', ty)).collect::<String>();
        let (pointers, report) = (
            each("@ *pointer_@ = array_@ + 2;"),
            each("note(global_@); note(record->m_@); note(*pointer_@);"),
        );
        let statements: Vec<_> = (0..STATEMENTS).map(|_| self.statement(2)).collect();
        format!(
            "static void f{number}({a} a, {b} b, {c} c) {{\n{d} d = 4; {e} e = -5; {f} f = 600; {g} g = a;\n\
             int16_t local[4] = {{1, 2}}, counter = 0, stored = 0; const int16_t *cursor = table;\n\
             struct record *record = records + 1; {pointers}\n{}\n\
             note(a); note(b); note(c); note(d); note(e); note(f); note(g); note(local[1]); note(counter); note(stored);\n\
             note(tally); note(side.m_int32_t); {report}\nprintf(\"{number} %lu\\n\", (unsigned long)hash); }}\n",
            statements.join("\n")
        )
    }

    fn program(&mut self) -> String {
        let each = |text: &str| self.types.iter().map(|ty| text.replace('@', ty)).collect::<String>();
        let mut text = format!(
            "#include <stdint.h>\n#include <stdio.h>\nstruct record {{ {} }} records[2], side;\n{}\n\
             static uint32_t hash; static int16_t tally, counter2, table[200] = {{9, -8, 700}};\n\
             static void note(uint32_t value) {{ hash = hash * 31 + value; }}\n\
             static int32_t mix(int16_t a, uint16_t b, int32_t c) {{ return (int32_t)a - b + c; }}\n\
             static uint16_t blend(uint32_t a, int16_t b, int16_t c) {{ return a >> 3 ^ b ^ c; }}\n\
             static int32_t (*indirect)(int16_t, uint16_t, int32_t) = mix;\n",
            each("@ m_@;"),
            each("@ global_@ = 77, spare_@[8], array_@[8] = {3, -1, 100, 0, 90};"),
        );
        text.extend((0..FUNCTIONS).map(|number| self.function(number)));
        let calls = (0..FUNCTIONS).map(|number| {
            format!("f{number}({}, {}, {});", self.constant(), self.constant(), self.constant())
        });
        text + &format!("int main(void) {{ {} return 0; }}\n", calls.collect::<String>())
    }
}

#[test]
#[ignore = "needs the host's gcc"]
fn random_programs_print_what_gcc_makes_them_print() {
    const TYPES: [&str; 6] = ["int16_t", "uint16_t", "int32_t", "uint32_t", "int8_t", "uint8_t"];
    let seeds = crate::effort::cases(20);
    for (machine, seed) in MACHINES.iter().flat_map(|machine| (0..seeds).map(move |seed| (*machine, seed))) {
        let types = if machine == "pdp11" { &TYPES[..] } else { &TYPES[..4] };
        let program = Generator { rng: Rng::with_seed(seed), types, effects: Vec::new() }.program();
        let kept = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("random.c");
        std::fs::write(&kept, program).unwrap();
        let scratch = Scratch::new();
        let ours = scratch.compile_and_run(machine, &kept);
        assert_eq!(
            ours.out,
            run_with_gcc(&scratch, &kept),
            "{machine}, seed {seed}, kept as {}: {}",
            kept.display(),
            ours.err
        );
    }
}
