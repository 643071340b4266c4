//! Seeded choices, and a small grammar that is filled in by them.

pub struct Dice(pub fastrand::Rng);

/// A name, and what `<name>` may stand for. The first choice must not lead back to the name.
pub type Rule = (&'static str, &'static [&'static str]);

/// Below this many rules, only first choices are taken.
const MOST_DEPTH: usize = 7;

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())]
    }

    /// Replaces each `<name>` that has a rule. Within one choice, `<#>` is a number that no other has.
    pub fn expand(&mut self, rules: &[&[Rule]], text: &str) -> String {
        self.expand_below(rules, text, 0, &mut 0)
    }

    fn expand_below(&mut self, rules: &[&[Rule]], text: &str, depth: usize, numbers: &mut u32) -> String {
        *numbers += u32::from(text.contains("<#>"));
        let text = text.replace("<#>", &numbers.to_string());
        let mut pieces = text.split('<');
        let mut expanded = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (name, rest) = piece.split_once('>').unwrap_or_default();
            let named = rules.iter().copied().flatten().filter(|rule| rule.0 == name);
            match &named.flat_map(|rule| rule.1).copied().collect::<Vec<_>>()[..] {
                [] => expanded += &format!("<{piece}"),
                choices => {
                    let choice = if depth < MOST_DEPTH { self.pick(choices) } else { choices[0] };
                    expanded += &(self.expand_below(rules, choice, depth + 1, numbers) + rest);
                }
            }
        }
        expanded
    }
}
