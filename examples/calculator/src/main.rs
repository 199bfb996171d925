//! A calculator: `cargo run -- "2 * (3 + 4)"`. To change what it reads, open `calculator.ron` in saedit.

use std::process::ExitCode;

mod parser {
    include!(concat!(env!("OUT_DIR"), "/parser.rs"));
}

/// Holds the values of the expressions that have been left, and that no operator has used yet.
#[derive(Default)]
struct Calculator {
    values: Vec<f64>,
}

impl Calculator {
    fn pop(&mut self) -> f64 {
        self.values.pop().expect("each operand has left a value")
    }

    fn apply(&mut self, operator: fn(f64, f64) -> f64) -> f64 {
        let right = self.pop();
        let left = self.pop();
        operator(left, right)
    }
}

impl parser::Visitor for Calculator {
    /// A node is left after its children, so the values of its operands are on top.
    fn leave(&mut self, node: parser::Node<'_>) {
        let Some(rule) = node.rule() else { return };
        let value = match rule.text {
            "E → E + E" => self.apply(|left, right| left + right),
            "E → E - E" => self.apply(|left, right| left - right),
            "E → E * E" => self.apply(|left, right| left * right),
            "E → E / E" => self.apply(|left, right| left / right),
            "E → E ^ E" => self.apply(f64::powf),
            "E → - E" => -self.pop(),
            "E → ( E )" => self.pop(),
            "E → number" => node.text().parse().expect("the pattern is a number's"),
            other => unimplemented!("the rule {other} has no meaning yet"),
        };
        self.values.push(value);
    }
}

fn calculate(expression: &str) -> Result<f64, parser::Error> {
    let mut calculator = Calculator::default();
    parser::visit(expression, &mut calculator)?;
    Ok(calculator.pop())
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match calculate(&arguments.join(" ")) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::calculate;

    #[test]
    fn operators_bind_as_the_model_says() {
        for (expression, value) in [
            ("1 + 2 * 3", 7.0),
            ("(1 + 2) * 3", 9.0),
            ("8 - 3 - 2", 3.0),
            ("9 / 2 / 1.5", 3.0),
            ("2 ^ 3 ^ 2", 512.0),
            ("-2 ^ 2", -4.0),
            ("2 ^ -1", 0.5),
        ] {
            assert_eq!(calculate(expression).unwrap(), value, "{expression}");
        }
    }

    #[test]
    fn a_mistake_has_its_place_and_what_was_expected() {
        let error = calculate("1 +\n  * 2").unwrap_err();
        let place = error.place.unwrap();
        assert_eq!((place.line, place.column), (2, 3));
        assert!(error.expected.contains(&"‘number’".to_owned()));
    }

    #[test]
    fn brackets_nest_to_any_depth() {
        let expression = "(".repeat(100_000) + "5" + &")".repeat(100_000);
        assert_eq!(calculate(&expression).unwrap(), 5.0);
    }
}
