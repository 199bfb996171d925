//! The code in `runtime/`, of which a generated file gets just the items that it needs.
//!
//! Those files are no modules of this crate. Together with the generated items they are one module, in which no two
//! items have one name. Each `use` imports one name, and may stand in any of them.

use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

use super::code::identifiers;

/// The one file that stands alone, and so can be tested here.
#[cfg(test)]
#[path = "runtime/utf8.rs"]
mod utf8;

/// What a reader looks for first.
const FRONT: &[&str] = &[include_str!("runtime/api.rs")];

const BACK: &[&str] = &[
    include_str!("runtime/program.rs"),
    include_str!("runtime/decoding.rs"),
    include_str!("runtime/blocks.rs"),
    include_str!("runtime/utf8.rs"),
    include_str!("runtime/tree.rs"),
    include_str!("runtime/growing.rs"),
    include_str!("runtime/run.rs"),
    include_str!("runtime/lists.rs"),
    include_str!("runtime/scanning.rs"),
    include_str!("runtime/tokenizer.rs"),
    include_str!("runtime/components.rs"),
    include_str!("runtime/parsers.rs"),
    include_str!("runtime/top_down.rs"),
    include_str!("runtime/bottom_up.rs"),
    include_str!("runtime/calls.rs"),
    include_str!("runtime/readers.rs"),
    include_str!("runtime/operations.rs"),
    include_str!("runtime/compositions.rs"),
    include_str!("runtime/data.rs"),
    include_str!("runtime/meaning.rs"),
    include_str!("runtime/quick.rs"),
    include_str!("runtime/runs.rs"),
    include_str!("runtime/watching.rs"),
    include_str!("runtime/messages.rs"),
];

static ITEMS: LazyLock<Vec<Item>> = LazyLock::new(|| {
    let front = FRONT.iter().flat_map(|file| items(file, Part::Front));
    let back = BACK.iter().flat_map(|file| items(file, Part::Back));
    front.chain(back).collect()
});

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Imports,
    Front,
    Back,
}

pub(super) struct Item {
    part: Part,
    /// The first line of its file.
    heading: String,
    /// What it defines, or the type that it implements.
    name: String,
    text: String,
}

impl Item {
    /// One of the constants that the runtime leaves to the generator.
    pub(super) fn setting(name: &str, text: String) -> Self {
        Self {
            part: Part::Back,
            heading: "Settings and limits.".into(),
            name: name.into(),
            text,
        }
    }
}

fn items(file: &str, part: Part) -> Vec<Item> {
    let mut heading = "";
    let mut items = Vec::new();
    let mut text = String::new();
    for line in file.lines() {
        if let Some(about) = line.strip_prefix("//! ") {
            heading = about;
            continue;
        }
        if text.is_empty() && line.is_empty() {
            continue;
        }
        text = text + line + "\n";
        let is_outermost = !line.starts_with([' ', '/']);
        if is_outermost && line.ends_with(['}', ';']) {
            let is_import = text.starts_with("use ");
            items.push(Item {
                part: if is_import { Part::Imports } else { part },
                heading: heading.into(),
                name: name_of(&text).into(),
                text: std::mem::take(&mut text),
            });
        }
    }
    items
}

fn name_of(item: &str) -> &str {
    let mut lines = item.lines();
    let head = lines.find(|line| !line.starts_with(['/', '#']));
    let words = identifiers(head.unwrap_or_default());
    let is_keyword = |word: &&str| {
        let keywords = ["fn", "struct", "enum", "trait", "type", "const", "mod"];
        keywords.contains(word)
    };
    // A lifetime or a type parameter is one letter.
    let is_type = |word: &&str| word.len() > 1 && word.starts_with(char::is_uppercase);
    let name = match words[0] {
        "use" => words.last().copied(),
        "impl" => words.into_iter().rfind(is_type),
        _ => {
            // There may be two keywords before the name, as in `const fn`, and more after it.
            let mut rest = words.into_iter().skip_while(|word| !is_keyword(word));
            rest.find(|word| !is_keyword(word))
        }
    };
    name.expect("each item of the runtime has a name")
}

/// The names that the generated items must leave alone.
pub(super) fn names() -> impl Iterator<Item = &'static str> {
    ITEMS.iter().map(|item| item.name.as_str())
}

/// The items that some code needs, and those that they need.
pub(super) struct Selection<'a>(Vec<&'a Item>);

impl<'a> Selection<'a> {
    pub(super) fn new(code: &'a str, entries: &[&'a str], settings: &'a [Item]) -> Self {
        let all = || ITEMS.iter().chain(settings);
        let mut unmet: HashMap<&str, Vec<&Item>> = HashMap::new();
        for item in all() {
            unmet.entry(&item.name).or_default().push(item);
        }
        let mut open = identifiers(code);
        open.extend(entries);
        while let Some(name) = open.pop() {
            for item in unmet.remove(name).unwrap_or_default() {
                open.extend(identifiers(&item.text));
            }
        }
        let is_met = |item: &&Item| !unmet.contains_key(item.name.as_str());
        Self(all().filter(is_met).collect())
    }

    pub(super) fn text(&self, part: Part) -> String {
        let items = self.0.iter().filter(|item| item.part == part);
        if part == Part::Imports {
            // Without its semicolon, `std::io` sorts before `std::io::Read`, as it does for `rustfmt`.
            let paths = items.map(|item| item.text.trim_end_matches([';', '\n']));
            let sorted = BTreeSet::from_iter(paths).into_iter();
            return sorted.map(|path| format!("{path};\n")).collect();
        }
        let mut text = String::new();
        let mut heading = "";
        for item in items {
            if heading != item.heading {
                heading = &item.heading;
                text += &banner(heading);
            }
            text = text + "\n" + &item.text;
        }
        text
    }
}

pub(super) fn banner(heading: &str) -> String {
    format!("\n// {}\n// {heading}\n", "=".repeat(97))
}
