//! A program as Rust: a loop over its states, each of which is a point at which it must look at something.

use indexmap::{IndexMap, IndexSet};

use super::paths::{Action, End, Next, Path, Rest};
use super::program::{Point, PointId, Program, START, Token};
use super::tokens::Readers;
use crate::generate::code::Code;
use crate::text::{quoted, series, shorten};

/// A larger machine takes too long to compile for what it gains.
const MOST_LINES: usize = 6_000;
/// A look at the stack with so few outcomes is written out where it is needed, which saves a turn of the loop.
const FEW_FRAMES: usize = 6;

struct Writer<'a, 'r> {
    program: &'a Program,
    readers: &'a mut Readers<'r>,
    code: Code,
    states: IndexSet<Rest>,
}

pub(super) fn write(program: &Program, readers: &mut Readers) -> Option<Code> {
    let mut writer = Writer {
        program,
        readers,
        code: Code::default(),
        states: IndexSet::new(),
    };
    writer.prologue();
    let mut number = 0;
    // The list grows while it is gone through.
    while let Some(&state) = writer.states.get_index(number) {
        if let Some(label) = program.labels.get(&state.point) {
            writer.code.comment(shorten(label, 90));
        }
        writer.look(&format!("{number} => "), state, true);
        (writer.code.lines() <= MOST_LINES).then_some(())?;
        number += 1;
    }
    let mut code = writer.code;
    code.line("_ => return false,");
    code.close("};");
    code.close("}");
    code.line("used = cursor.at;");
    code.close("}");
    code.close("}");
    Some(code)
}

impl Writer<'_, '_> {
    fn prologue(&mut self) {
        let code = &mut self.code;
        code.item(
            "The tokenizer and the parsers as one loop, with no list of tokens. True means accepted.\n\
             False means that the whole model must have a look, which also finds out what is wrong.",
        );
        code.line("#[allow(unused, unused_comparisons, clippy::all)]");
        code.open("fn one_pass(blocks: &mut dyn Blocks) -> bool {");
        code.line("let mut lexing = Lexing::default();");
        code.line("let mut stack: Vec<u32> = Vec::new();");
        code.line("let mut token: Kind = 0;");
        let statements = self.program.points.iter().filter_map(|point| match point {
            Point::Do(statement, _) => Some(statement),
            _ => None,
        });
        let is_used = |name: &str| statements.clone().any(|it| it.starts_with(name));
        if is_used("saved.") {
            code.line("let mut saved: Vec<u64> = Vec::new();");
        }
        if is_used("idle ") {
            code.line("let mut idle: u32 = 0;");
        }
        for declaration in &self.program.declarations {
            code.line(declaration);
        }
        let first = self.program.follow(START, Next::Unread);
        self.path("let mut state: u32 = ", &first, false, ";");
        let code = &mut self.code;
        code.line("let mut used = 0;");
        code.open("loop {");
        code.line("let Some(block) = blocks.next_block(used) else { return false };");
        code.line("let mut cursor = lexing.begin(block);");
        code.open("loop {");
        code.open("state = match state {");
    }

    /// Writes an expression for the next state.
    fn path(&mut self, before: &str, path: &Path, may_inline: bool, after: &str) {
        let inlined = match path.end {
            End::At(rest) if may_inline && self.is_short(rest.point) => Some(rest),
            _ => None,
        };
        if path.actions.is_empty() && path.pushed.is_empty() {
            return match inlined {
                Some(rest) => self.look(before, rest, false),
                None => {
                    let end = self.end(path.end);
                    self.code.line(format!("{before}{end}{after}"));
                }
            };
        }
        self.code.open(format!("{before}{{"));
        for action in &path.actions {
            match action {
                Action::Add(variable, count) => self.code.line(format!("{variable} += {count};")),
                Action::Run(statement) => self.code.line(statement),
            }
        }
        for frame in &path.pushed {
            self.code.line(format!("stack.push({frame});"));
        }
        match inlined {
            Some(rest) => self.look("", rest, false),
            None => {
                let end = self.end(path.end);
                self.code.line(end);
            }
        }
        self.code.close(if after == ";" { "};" } else { "}" });
    }

    fn is_short(&self, point: PointId) -> bool {
        match &self.program.points[point] {
            Point::Pop(arms) => arms.len() <= FEW_FRAMES,
            point => matches!(point, Point::If { .. }),
        }
    }

    fn end(&mut self, end: End) -> String {
        match end {
            End::At(rest) => self.states.insert_full(rest).0.to_string(),
            End::Accept => "return true".into(),
            End::GiveUp => "return false".into(),
        }
    }

    /// Writes what is done at a point of rest.
    fn look(&mut self, before: &str, rest: Rest, may_inline: bool) {
        let program = self.program;
        match &program.points[rest.point] {
            Point::Pop(frames) => {
                let mut arms: IndexMap<Path, Vec<String>> = IndexMap::new();
                for (frame, &to) in frames {
                    let path = program.follow(to, rest.next());
                    arms.entry(path).or_default().push(frame.to_string());
                }
                self.code.open(format!("{before}match stack.pop() {{"));
                for (path, frames) in arms.iter().filter(|(path, _)| path.end != End::GiveUp) {
                    let pattern = format!("Some({}) => ", frames.join(" | "));
                    self.path(&pattern, path, false, ",");
                }
                self.code.line("_ => return false,");
                self.code.close("}");
            }
            Point::If {
                condition,
                then,
                otherwise,
            } => {
                self.code.open(format!("{before}if {condition} {{"));
                self.path("", &program.follow(*then, rest.next()), false, "");
                self.code.reopen("} else {");
                self.path("", &program.follow(*otherwise, rest.next()), false, "");
                self.code.close("}");
            }
            _ => self.choice(before, rest, may_inline),
        }
    }

    fn choice(&mut self, before: &str, rest: Rest, may_inline: bool) {
        let program = self.program;
        let mut arms: IndexMap<Path, Vec<&Token>> = IndexMap::new();
        for (id, token) in program.tokens.iter_enumerated() {
            let path = program.follow(rest.point, Next::Known(id));
            if path.end != End::GiveUp {
                arms.entry(path).or_default().push(token);
            }
        }
        if rest.holds_token {
            self.code.open(format!("{before}match token {{"));
        } else {
            let names = arms.values().flatten().filter_map(|token| match token {
                Token::Named(_, name) => Some(name.clone()),
                _ => None,
            });
            let function = self.readers.function(names);
            let mut read = format!("{function}(&mut cursor, &mut lexing)");
            if arms
                .keys()
                .any(|path| matches!(path.end, End::At(rest) if rest.holds_token))
            {
                read = format!("{{ token = {read}; token }}");
            }
            self.code.open(format!("{before}match {read} {{"));
            self.code.line("NEEDS_MORE => break,");
        }
        for (path, tokens) in &arms {
            let names = tokens.iter().map(|token| match token {
                Token::Marker(..) => "the end".into(),
                Token::Named(_, name) => quoted(name),
                Token::Unknown => "any other".into(),
            });
            self.code.comment(series(names, "or"));
            let kinds = tokens.iter().map(|token| match token {
                Token::Marker(kind, _) | Token::Named(kind, _) => kind.to_string(),
                Token::Unknown => "UNKNOWN".into(),
            });
            let pattern = format!("{} => ", Vec::from_iter(kinds).join(" | "));
            self.path(&pattern, path, may_inline, ",");
        }
        self.code.line("_ => return false,");
        self.code.close("}");
    }
}
