//! The examples `xml` and `declared`: ten times the input, and `xml` beside quick-xml.

use quick_xml::events::Event;

use crate::support::{Bench, Dice, SAEDIT, race};

/// A catalogue of about so many bytes.
pub(crate) fn catalogue(bytes: usize) -> String {
    const WORDS: &[&str] = &[
        "red",
        "river",
        "stone",
        "of",
        "the",
        "příliš",
        "winter",
        "&amp;",
    ];
    let mut dice = Dice::default();
    let mut text = String::from("<?xml version=\"1.0\"?>\n<catalogue>\n");
    while text.len() < bytes {
        let mut words = |count| Vec::from_iter((0..count).map(|_| dice.pick(WORDS))).join(" ");
        let [author, title, summary] = [2, 4, 20].map(&mut words);
        let id = text.len();
        text += &format!(
            "  <book id=\"b{id}\" lang=\"en\">\n    <author>{author}</author>\n    <title>{title}</title>\n    \
             <price currency=\"EUR\">{}.50</price>\n    <summary>{summary}</summary>\n  </book>\n",
            id % 90
        );
    }
    text + "</catalogue>\n"
}

fn nested(depth: usize) -> String {
    "<a>".repeat(depth) + &"</a>".repeat(depth)
}

fn attributes(count: usize) -> String {
    let pairs: String = (0..count).map(|number| format!(" a{number}='1'")).collect();
    format!("<a{pairs}/>")
}

fn functions(count: usize) -> String {
    let function = |number| {
        let other = (number * 7 + 1) % count;
        format!("fn f{number}(a, b) {{ let c = a * 2; return f{other}(c, b + 1); }}\n")
    };
    (0..count).map(function).collect()
}

/// Reads all of it, with the checks that quick-xml has: matching tags, repeated attributes, and comments.
fn quick_xml(text: &str) {
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().check_comments = true;
    loop {
        match reader.read_event().expect("well-formed XML") {
            Event::Start(tag) | Event::Empty(tag) => {
                assert!(tag.attributes().all(|attribute| attribute.is_ok()));
            }
            Event::Eof => return,
            _ => {}
        }
    }
}

pub(crate) fn run(bench: &Bench) {
    type Input = fn(usize) -> String;
    let cases: [(&str, &str, Input, usize); 4] = [
        ("xml", "bytes", catalogue, 5_000_000),
        ("xml", "levels", nested, 20_000),
        ("xml", "attributes", attributes, 10_000),
        ("declared", "functions", functions, 10_000),
    ];
    for (example, unit, input, size) in cases {
        bench.write("small", input(size));
        bench.write("large", input(10 * size));
        let model = format!("example:{example}");
        let [small, large] = ["small", "large"].map(|file| ["run", &model, "--input-file", file]);
        let [short, long] = race(
            5,
            [&mut || _ = bench.run(SAEDIT, &small), &mut || {
                _ = bench.run(SAEDIT, &large)
            }],
        );
        let [less, more] = [small, large].map(|args| bench.peak_bytes(&args) / 1e6);
        println!(
            "{example}, from {size} {unit}: {short:.0} → {long:.0} ms ({:.1}×), {less:.0} → {more:.0} MB ({:.1}×)",
            long / short,
            more / less
        );
    }

    let text = catalogue(50_000_000);
    bench.write("large", &text);
    let args = ["run", "example:xml", "--input-file", "large"];
    let times = race(
        5,
        [&mut || _ = bench.run(SAEDIT, &args), &mut || {
            quick_xml(&text)
        }],
    );
    let [ours, theirs] = times.map(|time| text.len() as f64 / 1e3 / time);
    println!("50 MB of XML: saedit run {ours:.0} MB/s, quick-xml in memory {theirs:.0} MB/s");
}
