//! An automaton as nested loops and labelled blocks (Ramsey, "Beyond Relooper", 2022).

use indexmap::IndexMap;

use super::graph::{FIRST, Graph, NodeId, Way};
use crate::generate::code::{Code, byte, commas};
use crate::generate::dfa::EDGE;
use crate::generate::lexer::Lexer;
use crate::text::quoted;

/// A run of bytes is passed over a word at a time if no more than so many bytes above the control characters end it.
const MOST_STOPS: usize = 4;
/// A set of more ranges is looked up in a table.
const MOST_RANGES: usize = 3;

/// A function that finds a token.
pub(super) struct Scanner<'a> {
    pub lexer: &'a Lexer,
    /// One for each mode.
    pub graphs: Vec<Graph>,
    /// One for each rule. Those with none are left to the tables.
    pub endings: Vec<Option<Ending>>,
}

/// What is done once a rule has matched from `start` to `at`.
pub(super) struct Ending {
    pub statements: Vec<String>,
    /// An expression for the token's kind, if there is a token.
    pub kind: Option<String>,
}

struct Writer<'a> {
    scanner: &'a Scanner<'a>,
    graph: &'a Graph,
    code: &'a mut Code,
}

/// The bytes as ranges, each from its first to its last.
fn ranges(bytes: &[u8]) -> Vec<(u8, u8)> {
    let runs = bytes.chunk_by(|&one, &next| one + 1 == next);
    runs.map(|run| (run[0], run[run.len() - 1])).collect()
}

fn pattern(bytes: &[u8]) -> String {
    let range = |(first, last)| match last - first {
        0 => byte(first),
        _ => format!("{}..={}", byte(first), byte(last)),
    };
    Vec::from_iter(ranges(bytes).into_iter().map(range)).join(" | ")
}

impl Scanner<'_> {
    pub(super) fn write(&self, name: &str, code: &mut Code) {
        code.open(format!(
            "fn {name}(cursor: &mut Cursor, lexing: &mut Lexing) -> Kind {{"
        ));
        code.line("let Cursor { text, mut at, .. } = *cursor;");
        code.open("'token: loop {");
        code.line("let start = at;");
        code.open("'coded: {");
        if self.graphs.len() == 1 {
            self.mode(0, code);
        } else {
            code.open("match lexing.mode {");
            for (index, mode) in self.lexer.modes.iter().enumerate() {
                code.comment(quoted(&mode.name));
                code.open(format!("{index} => {{"));
                self.mode(index, code);
                code.close("}");
            }
            code.line("_ => {}");
            code.close("}");
        }
        code.close("}");
        let tokenizer = &self.lexer.name;
        code.line(format!(
            "let (kind, span) = lexing.by_table(&{tokenizer}, text, start);"
        ));
        code.line("if kind != NO_TOKEN { return cursor.token(span.start, span.end, kind); }");
        code.line("at = span.end;");
        code.close("}");
        code.close("}");
    }

    fn mode(&self, index: usize, code: &mut Code) {
        let graph = &self.graphs[index];
        let starts = &self.lexer.modes[index].dfa.starts;
        let is_special = |&before: &u8| starts[usize::from(before)] != graph.start;
        let special: Vec<u8> = (0..=u8::MAX).filter(is_special).collect();
        if starts[EDGE] != graph.start {
            code.line("if at == 0 { break 'coded; }");
        }
        if !special.is_empty() {
            let special = pattern(&special);
            code.line(format!(
                "if let Some({special}) = text[..at].last() {{ break 'coded; }}"
            ));
        }
        let mut writer = Writer {
            scanner: self,
            graph,
            code,
        };
        writer.tree(FIRST);
    }
}

impl Writer<'_> {
    /// Writes a node, and all that it dominates. No path falls out at the end.
    fn tree(&mut self, id: NodeId) {
        let nodes = &self.graph.nodes;
        let is_own = |&other: &NodeId| nodes[other].is_meeting && nodes[other].dominator == id;
        let mut meetings: Vec<NodeId> = nodes.indices().filter(is_own).collect();
        meetings.sort_by_key(|&meeting| nodes[meeting].rank);
        let run = self.run(id);
        // A plain run is a loop of its own, so only other edges back need one here.
        let is_reentered = |other: NodeId| {
            let leads_back = |way: &Way| matches!(*way, Way::To { node, .. } if node == id);
            other != id
                && nodes[other].rank > nodes[id].rank
                && nodes[other].ways.iter().any(leads_back)
        };
        let is_loop = nodes[id].is_loop && (!run.is_whole || nodes.indices().any(is_reentered));
        if is_loop {
            self.code.open(format!("'loop_{id}: loop {{"));
        }
        for meeting in meetings.iter().rev() {
            self.code.open(format!("'to_{meeting}: {{"));
        }
        for line in &run.lines {
            self.code.line(line);
        }
        self.choice(id, run.is_whole);
        for &meeting in &meetings {
            self.code.close("}");
            self.tree(meeting);
        }
        if is_loop {
            self.code.close("}");
        }
    }

    /// How to pass over the bytes on which a node stays.
    fn run(&self, id: NodeId) -> Run {
        let stay = Way::To {
            node: id,
            length: 1,
        };
        let ways = &self.graph.nodes[id].ways;
        let (stays, leaves): (Vec<u8>, Vec<u8>) =
            (0..=u8::MAX).partition(|&it| ways[usize::from(it)] == stay);
        if stays.is_empty() {
            return Run::default();
        }
        let (controls, mut stops): (Vec<u8>, Vec<u8>) = leaves.iter().partition(|&&it| it < b' ');
        if stops.len() <= MOST_STOPS {
            // One test stops at all control characters up to the last that matters. The loop goes on past the others.
            let mut least = controls.last().map_or(0, |last| last + 1);
            if let [only] = controls[..] {
                stops.push(only);
                least = 0;
            }
            let stops = commas(stops.into_iter().map(byte));
            return Run {
                lines: vec![format!(
                    "at = skip_words(text, at, {least:#04x}, [{stops}]);"
                )],
                is_whole: false,
            };
        }
        let ranges = ranges(&stays);
        let lines = if let [(first, last @ ..0x80)] = ranges[..]
            && first < last
        {
            let range = commas([first, last].map(byte));
            vec![format!("at = skip_range(text, at, {range});")]
        } else if ranges.len() <= MOST_RANGES {
            vec![format!(
                "at = skip_bytes(text, at, |byte| matches!(byte, {}));",
                pattern(&stays)
            )]
        } else {
            let ranges = ranges
                .into_iter()
                .map(|(first, last)| format!("({}, {})", byte(first), byte(last)));
            vec![
                format!("let stays = &const {{ byte_set(&[{}]) }};", commas(ranges)),
                "at = skip_bytes(text, at, |byte| stays[usize::from(byte)]);".into(),
            ]
        };
        Run {
            lines,
            is_whole: true,
        }
    }

    fn choice(&mut self, id: NodeId, is_past_run: bool) {
        let mut arms: IndexMap<Way, Vec<u8>> = IndexMap::new();
        for (byte, &way) in (0..=u8::MAX).zip(&self.graph.nodes[id].ways) {
            let stays = matches!(way, Way::To { node, .. } if node == id);
            if !(stays && is_past_run) {
                arms.entry(way).or_default().push(byte);
            }
        }
        let commonest = arms.iter().max_by_key(|(_, bytes)| bytes.len());
        let commonest = commonest.map_or(Way::Table, |(&way, _)| way);
        self.code.open("match text.get(at) {");
        for (&way, bytes) in arms.iter().filter(|&(&way, _)| way != commonest) {
            self.arm(id, &format!("Some({})", pattern(bytes)), way);
        }
        if commonest == Way::Table {
            self.arm(id, "_", Way::Table);
        } else {
            self.arm(id, "Some(_)", commonest);
            self.arm(id, "None", Way::Table);
        }
        self.code.close("}");
    }

    fn ending(&self, rule: usize, length: usize) -> String {
        let Some(Ending { statements, kind }) = &self.scanner.endings[rule] else {
            return "break 'coded,".into();
        };
        let mut all = Vec::from_iter((length > 0).then(|| format!("at += {length};")));
        all.extend(statements.iter().cloned());
        all.push(match kind {
            Some(kind) => format!("return cursor.token(start, at, {kind});"),
            None => "continue 'token;".into(),
        });
        format!(
            "{{ {} }} // {}",
            all.join(" "),
            self.scanner.lexer.describe(rule)
        )
    }

    fn arm(&mut self, from: NodeId, pattern: &str, way: Way) {
        let nodes = &self.graph.nodes;
        let line = match way {
            Way::Table => "break 'coded,".into(),
            Way::Match { rule, length } => self.ending(rule as usize, length),
            Way::To { node, length } if nodes[node].rank <= nodes[from].rank => {
                format!("{{ at += {length}; continue 'loop_{node}; }}")
            }
            Way::To { node, length } if nodes[node].is_meeting => {
                format!("{{ at += {length}; break 'to_{node}; }}")
            }
            Way::To { node, length } => {
                self.code.open(format!("{pattern} => {{"));
                self.code.line(format!("at += {length};"));
                self.tree(node);
                return self.code.close("}");
            }
        };
        self.code.line(format!("{pattern} => {line}"));
    }
}

#[derive(Default)]
struct Run {
    lines: Vec<String>,
    /// Whether the byte after it is sure to be one on which the node does not stay.
    is_whole: bool,
}
