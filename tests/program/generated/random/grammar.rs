//! Random grammars over `a`, `b` and `1`. Many have conflicts, and the systems that use those are passed over.

use crate::generated::dice::Dice;

pub(super) const TERMINALS: [&str; 3] = ["a", "b", "1"];

/// `p`, `q` and `r` stand for the three terminals, in any order.
const TOP_DOWN: &[&str] = &[
    "S -> p S | eps",
    "S -> p S | eps",
    "S -> p S | q",
    "S -> p S | q S | eps",
    "S -> p S | q S | r",
    "S -> p S q | eps",
    "S -> p | q | r",
    "S -> p | eps",
    "S -> A B\nA -> p A | eps\nB -> q | eps",
    "S -> A S | eps\nA -> p | q",
];

const BOTTOM_UP: &[&str] = &[
    "S -> S p | eps",
    "S -> S p | S q | r",
    "S -> S p A | A\nA -> q | r",
    "S -> S A | A\nA -> B\nB -> p | q A",
    "S -> p | p q | p q S",
];

const AMBIGUOUS: &[&str] = &[
    "S -> S p S | S q S | r",
    "S -> S p S | q S %prec p | r",
    "S -> p S | S q | r",
    "S -> p S | p S q S | r",
    "S -> S S | S p | q | r",
];

fn from_template(dice: &mut Dice, templates: &[&str]) -> String {
    let mut terminals = TERMINALS;
    terminals.rotate_left(dice.below(3));
    terminals.swap(1, 1 + dice.below(2));
    let symbol = |word| match word {
        "p" => terminals[0],
        "q" => terminals[1],
        "r" => terminals[2],
        other => other,
    };
    let template = dice.pick(templates).replace('\n', " \n ");
    Vec::from_iter(template.split(' ').map(symbol)).join(" ")
}

fn from_nothing(dice: &mut Dice) -> String {
    let nonterminals = &["S", "A", "B"][..1 + dice.below(3)];
    let mut rules = String::new();
    for left in nonterminals {
        for _ in 0..1 + dice.below(3) {
            rules += &format!("{left} ->");
            for place in 0..dice.below(4) {
                // A terminal first makes for fewer conflicts.
                let is_terminal = !dice.one_in(if place == 0 { 4 } else { 2 });
                rules += " ";
                rules += dice.pick(if is_terminal {
                    &TERMINALS
                } else {
                    nonterminals
                });
            }
            rules += "\n";
        }
    }
    rules
}

pub(super) fn top_down(dice: &mut Dice) -> String {
    if dice.one_in(3) {
        from_nothing(dice)
    } else {
        from_template(dice, TOP_DOWN)
    }
}

pub(super) fn bottom_up(dice: &mut Dice) -> String {
    if dice.one_in(2) {
        top_down(dice)
    } else {
        from_template(dice, BOTTOM_UP)
    }
}

pub(super) fn with_precedence(dice: &mut Dice) -> String {
    let mut text = String::new();
    let mut terminals = TERMINALS;
    terminals.rotate_left(dice.below(3));
    for terminal in terminals {
        let kind = dice.pick(&["%left", "%right", "%nonassoc"]);
        text += &format!("{kind} {terminal}\n");
    }
    if dice.one_in(3) {
        text + &from_nothing(dice)
    } else {
        text + &from_template(dice, AMBIGUOUS)
    }
}

/// The grammar with `symbol` in place of one terminal.
pub(super) fn calling(dice: &mut Dice, rules: &str, symbol: &str) -> Option<String> {
    let terminal = format!(" {}", dice.pick(&TERMINALS));
    let is_used = rules
        .lines()
        .any(|line| line.contains("->") && line.contains(&terminal));
    is_used.then(|| rules.replace(&terminal, &format!(" {symbol}")))
}
