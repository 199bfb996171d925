//! The files that the user has handed to a page. They stand in memory, in place of a disk.

use std::path::{Path, PathBuf};

use crate::interchange::{Given, Source, formats};
use crate::text::Reading;

/// Two levels down, where the search for another grammar's scanner does not look.
const RIVAL_FOLDER: &str = "compared/files";

/// These go with a grammar, and are never one.
const COMPANIONS: &[&str] = &[
    "h", "hh", "hpp", "hxx", "def", "inc", "c", "cc", "cpp", "java", "py", "tokens", "md",
];

/// What files are handed over for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Batch {
    /// To be read now. They replace the last such, so that no grammar meets the scanner of an earlier one.
    Fresh,
    /// To join those.
    Scanner,
    /// To compare with. They are read again and again, so they stay until the next such.
    Rival,
}

pub(super) struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// How likely a file is to be the main one, from the least likely.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Companion,
    /// Of no known format, such as a sample input.
    Text,
    Scanner,
    /// A grammar by its text alone.
    Likely,
    Grammar,
    Model,
}

/// Puts files into the folder, and gives the path of the main one.
pub(super) fn put(folder: &mut Given, batch: Batch, mut files: Vec<File>) -> Option<PathBuf> {
    // So the order in which they came settles nothing.
    files.sort_by(|a, b| b.name.cmp(&a.name));
    let main = match &*files {
        [only] => only.name.clone(),
        several => main_of(several, batch)?,
    };
    let is_rivals = batch == Batch::Rival;
    if batch != Batch::Scanner {
        (folder.files).retain(|path, _| path.starts_with(RIVAL_FOLDER) != is_rivals);
    }
    let place = Path::new(if is_rivals { RIVAL_FOLDER } else { "" });
    for File { name, bytes } in files {
        folder.files.insert(place.join(name), bytes);
    }
    Some(place.join(main))
}

/// The name of the file that the others serve. Of equals, it is the last.
fn main_of(files: &[File], batch: Batch) -> Option<String> {
    let source = |file: &File| {
        let decoded = Source::decoded(file.name.as_ref(), file.bytes.clone(), Reading::Unicode);
        decoded.unwrap_or_else(|_| Source::new(&file.name, ""))
    };
    let sources: Vec<Source> = files.iter().map(source).collect();
    let rank = |source: &&Source| {
        let kind = kind(source);
        let is_wanted = batch == Batch::Scanner && kind == Kind::Scanner;
        let is_imported = sources.iter().any(|other| imports(other, source));
        (is_wanted, kind, !is_imported)
    };
    let main = sources.iter().max_by_key(rank)?;
    Some(main.path.to_string_lossy().into())
}

fn kind(source: &Source) -> Kind {
    let extension = source.extension();
    if COMPANIONS.contains(&extension.as_str()) {
        return Kind::Companion;
    }
    if formats::is_model(source) {
        return Kind::Model;
    }
    let format = formats::of(source);
    let is_lexer_header = |line: &str| line.split_whitespace().take(2).eq(["lexer", "grammar"]);
    if format.name == "flex" || source.text.lines().any(is_lexer_header) {
        Kind::Scanner
    } else if format.name != "typed" && format.extensions.contains(&extension.as_str()) {
        Kind::Grammar
    } else if formats::is_plainly_a_language(&source.text) {
        Kind::Likely
    } else {
        Kind::Text
    }
}

/// Whether `user` imports the other file, as ANTLR or Lark would say it.
fn imports(user: &Source, other: &Source) -> bool {
    let stem = other.path.file_stem().unwrap_or_default().to_string_lossy();
    let names_it = |line: &str| {
        let mut words = line.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.find(|word| !word.is_empty()) == Some("import") && words.any(|word| word == stem)
    };
    user.path != other.path && user.text.lines().any(names_it)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interchange::{Folders, Import, Options};

    type Text = (&'static str, &'static str);

    const YACC: Text = ("parse.y", "%token NUM\n%%\ne : NUM | e '+' NUM ;\n");
    const FLEX: Text = (
        "lex.l",
        "%{\n#include \"defs.h\"\n%}\n%%\n[0-9]+ return NUM;\n\"+\" return '+';\n",
    );
    const HEADER: Text = ("defs.h", "#define DEPTH 3\n");
    const SAMPLE: Text = ("a.txt", "1+2\n");

    fn hand(folder: &mut Given, batch: Batch, texts: &[Text]) -> PathBuf {
        let file = |&(name, text): &Text| File {
            name: name.into(),
            bytes: text.into(),
        };
        put(folder, batch, texts.iter().map(file).collect()).unwrap()
    }

    /// The other files that go into an import.
    fn read_with(folder: &Given, main: &Path) -> Vec<String> {
        let source = Source::decoded(main, folder.bytes(main).unwrap(), Reading::Unicode);
        let import = Import::read(source.unwrap(), &Options::default(), folder).unwrap();
        import.recipe.sources.iter().map(Source::name).collect()
    }

    #[test]
    fn the_main_file_is_found_in_any_order_and_finds_the_others() {
        let parser = (
            "Sum.g4",
            "parser grammar Sum;\nimport Atoms;\noptions { tokenVocab = Letters; }\ns : a+ ;\n",
        );
        let atoms = ("Atoms.g4", "parser grammar Atoms;\na : A ;\n");
        let lexer = ("Letters.g4", "lexer grammar Letters;\nA : 'a' ;\n");
        let lark = ("top.lark", "%import .base.WORD\nstart: WORD+\n");
        let base = ("base.lark", "WORD: /[a-z]+/\n");
        let model = ("z.ron", "Model(version: 1)");
        let cases: [(&[Text], &[&str]); 5] = [
            (&[YACC, FLEX, HEADER, SAMPLE], &["lex.l"]),
            (&[parser, atoms, lexer], &["Atoms.g4", "Letters.g4"]),
            (&[lark, base], &["base.lark"]),
            (&[("rules.txt", "S -> a S | b\n"), SAMPLE], &[]),
            (&[model, YACC], &[]),
        ];
        for (texts, others) in cases {
            for turn in 0..texts.len() {
                let mut turned = texts.to_vec();
                turned.rotate_left(turn);
                let mut folder = Given::default();
                let main = hand(&mut folder, Batch::Fresh, &turned);
                assert_eq!(main, Path::new(texts[0].0));
                if texts[0] != model {
                    assert_eq!(read_with(&folder, &main), others);
                }
            }
        }
    }

    #[test]
    fn a_grammar_meets_only_the_files_that_came_for_it() {
        let mut folder = Given::default();
        let rival = hand(&mut folder, Batch::Rival, &[YACC, FLEX]);
        hand(&mut folder, Batch::Fresh, &[FLEX]);
        let main = hand(&mut folder, Batch::Fresh, &[YACC]);
        assert!(read_with(&folder, &main).is_empty());
        assert_eq!(read_with(&folder, &rival), ["lex.l"]);
        let scanner = hand(&mut folder, Batch::Scanner, &[HEADER, FLEX, YACC]);
        assert_eq!(scanner, Path::new("lex.l"));
        let rival = hand(&mut folder, Batch::Rival, &[YACC]);
        assert!(read_with(&folder, &rival).is_empty());
        assert_eq!(read_with(&folder, &main), ["lex.l"]);
    }
}
