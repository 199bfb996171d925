//! The generated `main` reads files, prints and exits as `saedit run` and `saedit batch` do.

use saedit::{Form, Model};

use super::compiled::Compiled;
use super::examples::load;
use crate::support::{Scratch, saedit};

/// A program reads this many bytes at a time.
const BLOCK: usize = 128 << 10;

/// Letters and line ends, then perhaps a number. It takes no CR, and no accent by itself.
const LETTERS: &str = r#"Model(version: 1, nodes: [
    (id: "input", block: ProgramSource()),
    (id: "lexer", block: Tokenizer(mode: Patterns, skip: "", patterns: [
        ("letter", "[a-zéǘ𝒜]"), ("newline", "\n"), ("number", "[0-9]+"),
    ])),
    (id: "G", block: GrammarSource(rules: "S -> letter S | newline S | eps")),
    (id: "g", block: LlParser()),
    (id: "N", block: GrammarSource(rules: "N -> number | eps")),
    (id: "n", block: LlParser()),
], wires: [
    ("input.out", "lexer.text"), ("lexer.tokens", "g.tokens"), ("G.grammar", "g.grammar"),
    ("g.remaining", "n.tokens"), ("N.grammar", "n.grammar"),
])"#;

/// A number, which is an error past 2⁶⁴ − 1, and then that many characters.
const COUNTED: &str = r#"Model(version: 1, nodes: [
    (id: "input", block: ProgramSource()),
    (id: "lexer", block: Tokenizer()),
    (id: "G", block: GrammarSource(rules: "N -> 1 N | 9 N | :")),
    (id: "g", block: LlParser()),
    (id: "count", block: Digits(ignore: ":")),
    (id: "rest", block: Take()),
], wires: [
    ("input.out", "lexer.text"), ("lexer.tokens", "g.tokens"), ("G.grammar", "g.grammar"),
    ("g.parsed", "count.in"), ("count.out", "rest.count"), ("g.remaining", "rest.tokens"),
])"#;

#[derive(Clone, Copy, Debug)]
enum Reader {
    Json,
    JsonSlr,
    /// Its source is exact.
    Csv,
    Xml,
    Letters,
    Counted,
}

impl Reader {
    const ALL: [Self; 6] = [
        Self::Json,
        Self::JsonSlr,
        Self::Csv,
        Self::Xml,
        Self::Letters,
        Self::Counted,
    ];

    fn model(self) -> Model {
        match self {
            Self::Json => load("tests/data/models/json-ll.ron"),
            Self::JsonSlr => load("tests/data/models/json-slr.ron"),
            Self::Csv => load("models/csv.ron"),
            Self::Xml => load("models/xml.ron"),
            Self::Letters => Model::from_ron(LETTERS).unwrap(),
            Self::Counted => Model::from_ron(COUNTED).unwrap(),
        }
    }
}

struct Bench {
    compiled: Compiled,
    scratch: Scratch,
}

impl Bench {
    fn new() -> Self {
        let program = |reader: Reader| saedit::generate(&reader.model(), Form::Program).unwrap();
        let programs = Reader::ALL.map(program);
        Self {
            compiled: Compiled::new(programs.iter().map(String::as_str)),
            scratch: Scratch::new(),
        }
    }

    fn saved(&self, reader: Reader) -> String {
        self.scratch.file("model.ron", reader.model().to_ron())
    }

    /// The program must exit with `code`, from a file and from a pipe, and say what `saedit run` says.
    #[track_caller]
    fn reads(&self, reader: Reader, bytes: impl AsRef<[u8]>, code: i32) {
        let bytes = bytes.as_ref();
        let file = self.scratch.file("input", bytes);
        let from_file = self.compiled.run(reader as usize, &[&file], b"");
        let shown = String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(60)..]);
        assert_eq!(
            from_file.code, code,
            "{reader:?}, …{shown:?}: {from_file:?}"
        );
        let from_pipe = self.compiled.run(reader as usize, &["-"], bytes);
        from_pipe.prints(code, &from_file.out);
        if code == 0 && bytes.len() > BLOCK / 2 {
            return from_file.prints(0, "accept\n");
        }

        let engine = saedit(&["run", &self.saved(reader), "--input-file", &file]);
        assert_eq!(engine.code, code, "{reader:?}, …{shown:?}: {engine:?}");
        let lines: Vec<&str> = from_file.out.lines().collect();
        assert_eq!(lines.last().copied(), engine.out.lines().last());
        match lines[..] {
            // The file could not be read.
            [] => assert!(from_file.err.contains(&file), "{from_file:?}"),
            [reason, _] => {
                let (_, message) = reason.split_once(": ").unwrap();
                assert!(engine.out.contains(message), "{reason}, but {engine:?}");
            }
            _ => assert_eq!(from_file.err, engine.err),
        }
    }

    /// `--lines` must print what `saedit batch` prints, and exit with `code`.
    #[track_caller]
    fn lists(&self, reader: Reader, bytes: impl AsRef<[u8]>, code: i32) {
        let file = self.scratch.file("words", &bytes);
        let engine = saedit(&["batch", &self.saved(reader), &file]);
        assert_eq!(engine.code, code, "{engine:?}");
        for (path, input) in [(&*file, &[][..]), ("-", bytes.as_ref())] {
            let done = self
                .compiled
                .run(reader as usize, &["--lines", path], input);
            assert!(
                done.out == engine.out,
                "{reader:?}: {done:?}, but {engine:?}"
            );
            assert_eq!((done.code, done.err.is_empty()), (code, code == 0));
        }
    }
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    let marked = format!("\u{feff}{text}");
    marked.encode_utf16().flat_map(bytes).collect()
}

/// One test, since the programs take longer to compile than to try.
#[test]
fn the_program_is_as_saedit_is() {
    let bench = Bench::new();
    exit_codes(&bench);
    encodings(&bench);
    word_lists(&bench);
    edges_of_blocks(&bench);
}

fn exit_codes(bench: &Bench) {
    bench.reads(Reader::Json, "[1, 2]\n", 0);
    bench.reads(Reader::Json, "[1,\n 2,]", 1);
    bench.reads(Reader::Json, "", 1);
    bench.reads(Reader::Counted, "1:a", 0);
    bench.reads(Reader::Counted, "9:a", 1);
    bench.reads(Reader::Counted, "9".repeat(30) + ":a", 2);

    let run = |args: &[&str]| bench.compiled.run(Reader::Json as usize, args, b"");
    let missing = format!("{}/missing", bench.scratch.folder());
    run(&[&missing]).refuses(&missing);
    run(&["--lines", &missing]).refuses(&missing);
    run(&[bench.scratch.folder()]).refuses(bench.scratch.folder());
    for usage in [&[][..], &["--lines"], &["a", "b"]] {
        run(usage).refuses("--lines");
    }
}

fn encodings(bench: &Bench) {
    // Line ends become LF and accents are composed, unless the source is exact.
    for text in ["a\r\nb\rc\n", "e\u{301}", "u\u{308}\u{301}", "\u{feff}é"] {
        bench.reads(Reader::Letters, text, 0);
    }
    bench.reads(Reader::Letters, "a\r\n\r\re\u{301}?", 1);
    bench.reads(Reader::Letters, "\u{feff}\u{feff}a", 1);
    bench.reads(Reader::Csv, "\u{feff}a,b\r\n1,2\r\n", 0);
    bench.reads(Reader::Csv, "e\u{301},b\r1,2", 1);

    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        bench.reads(Reader::Letters, utf16("é𝒜\r\n", order), 0);
        bench.reads(Reader::Letters, utf16("é\r\n𝒜?", order), 1);
        bench.reads(Reader::Letters, utf16("", order), 0);
        let whole = utf16("a𝒜", order);
        bench.reads(Reader::Letters, &whole[..whole.len() - 1], 2);
        bench.reads(Reader::Letters, &whole[..whole.len() - 2], 2);
    }

    // Bad bytes are no rejection, even in a string, and even after a mistake.
    for bytes in [
        &b"\"\xff\""[..],
        b"\"\xc0\xaf\"",
        b"\"\xed\xa0\x80\"",
        b"1 \xc3",
        b"]\n\xe9 ",
    ] {
        bench.reads(Reader::Json, bytes, 2);
    }
    bench.reads(Reader::Csv, b"a,caf\xe9\n", 2);
    bench.reads(Reader::Csv, b"\xff\xfe\0\0a\0\0\0", 2);
}

fn word_lists(bench: &Bench) {
    for text in [
        "",
        "\n",
        "1",
        "1\n\n[\n",
        "1\r\n2\r[\r",
        "\u{feff}1\n\"\t\"\n \"e\u{301}\" \n",
    ] {
        bench.lists(Reader::Json, text, 0);
    }
    bench.lists(Reader::Letters, "e\u{301}\ne\u{300}\n", 0);
    bench.lists(Reader::Csv, "a,b\r\n\"\r\"\"\n", 0);
    bench.lists(Reader::Json, utf16("1\r\n\"𝒜\"\r\n]", u16::to_le_bytes), 0);
    bench.lists(
        Reader::Counted,
        format!("1:a\n{}:\n1:\n", "9".repeat(30)),
        2,
    );
    bench.lists(Reader::Json, b"\xff\n", 2);
    let long = format!("\"{}\"", "x".repeat(BLOCK - 3));
    bench.lists(Reader::Json, format!("{long}\r\n1\r\n{long}{long}\r\n"), 0);
}

/// The texts in which a block ends before, within or after `middle`. Letters or spaces fill the room after `start`.
fn across_an_edge(start: &str, filler: &str, middle: &str, end: &str) -> Vec<String> {
    let text = |before_edge: usize| {
        let filling = filler.repeat(BLOCK - start.len() - before_edge);
        format!("{start}{filling}{middle}{end}")
    };
    (0..=middle.len()).map(text).collect()
}

fn edges_of_blocks(bench: &Bench) {
    let accepted = [
        (
            Reader::Json,
            "[",
            " ",
            "true,-1.5e+3,\"é𝒜\\u00e9\"\r\n",
            "]",
        ),
        (Reader::JsonSlr, "[\"", "x", "𝒜\\\"\",10", "]"),
        (Reader::Csv, "a,", "x", "é\r\n\"\"\"\",b\r\n", ""),
        (Reader::Csv, "a,b\n1,", "x", "\r\n", "1,2"),
        (
            Reader::Xml,
            "<top>",
            "x",
            "<é a='1' b='2'>&lt;</é>",
            "</top>",
        ),
        (Reader::Letters, "", "a", "\r\ne\u{301}12", ""),
    ];
    for (reader, start, filler, middle, end) in accepted {
        for text in across_an_edge(start, filler, middle, end) {
            bench.reads(reader, text, 0);
        }
    }
    // Each would be right if the halves were read apart, or if the first were forgotten.
    let rejected = [
        (Reader::Json, "[", " ", "01", "]"),
        (Reader::JsonSlr, "1", " ", "\r\n2", ""),
        (Reader::Csv, "a,b\n1,", "x", "\n\n", ""),
        (Reader::Csv, "a,b\n1,", "x", "\r", "1,2"),
        (Reader::Xml, "<a b='", "x", "' b=", "'2'/>"),
        (Reader::Xml, "<top>", "x", "<a>", "</b></top>"),
        (Reader::Xml, "<top>", "x", "]]>", "</top>"),
    ];
    for (reader, start, filler, middle, end) in rejected {
        for text in across_an_edge(start, filler, middle, end) {
            bench.reads(reader, text, 1);
        }
    }

    let long = "é".repeat(2 * BLOCK);
    bench.reads(Reader::Json, format!("[\"{long}\"]"), 0);
    bench.reads(Reader::Json, format!("[\"{long}"), 1);
    bench.reads(
        Reader::Json,
        utf16(&format!("\"{long}\""), u16::to_be_bytes),
        0,
    );
    for cut in [&b"\xc3"[..], b"\xf0\x9d\x92"] {
        let bytes = [b"\"", "x".repeat(BLOCK - 2).as_bytes(), cut, b"\""].concat();
        bench.reads(Reader::Json, bytes, 2);
    }
}
