//! The arguments, and their help.

use std::path::PathBuf;
use std::time::Duration;

use crate::interchange::{Format, formats};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Parser, Subcommand};

use crate::limits;
use crate::model::link::Site;
use crate::text::Encoding;

/// Design and run SA systems: small parsers wired together.
///
/// With no command, opens the editor. The commands need no display.
#[derive(Parser)]
#[command(name = "saedit", version, max_term_width = 100)]
#[command(
    after_help = "A MODEL is a .ron file, or any grammar or automaton that `saedit import` reads; a link from `saedit link`; - for standard input; or example:NAME for one of `saedit examples`.

Try:
  saedit run example:abc-ll --input aabbcc
  saedit run grammar.txt --input aabb
  saedit words example:copy --max-length 5"
)]
pub(super) struct Args {
    /// The model or link to open in the editor
    pub model: Option<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// The encoding of files that are not UTF-8, such as windows-1250
    #[arg(long, global = true, value_name = "LABEL", value_parser = Encoding::from_label)]
    pub encoding: Option<Encoding>,
    /// The format of a file, if its text leaves a doubt
    #[arg(long, global = true, value_name = "NAME", value_parser = format_names(), help_heading = "Importing")]
    pub format: Option<&'static Format>,
    /// The rule that a grammar starts from
    #[arg(long, global = true, value_name = "RULE", help_heading = "Importing")]
    pub start: Option<String>,
    /// The Flex file of a Yacc grammar, or the lexer of an ANTLR grammar [default: found nearby]
    #[arg(long, global = true, value_name = "FILE", help_heading = "Importing")]
    pub scanner: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

fn format_names() -> impl TypedValueParser<Value = &'static Format> {
    let names = formats::ALL
        .iter()
        .map(|format| PossibleValue::new(format.name).help(format.label));
    PossibleValuesParser::new(names).try_map(|name| {
        let found = formats::ALL
            .iter()
            .copied()
            .find(|format| format.name == name);
        found.ok_or("there is no such format")
    })
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Evaluate a model once; print each component's status, then the verdict
    #[command(
        after_help = "Exits 0 for accept, 1 for reject, and 2 for error, a bad file or bad usage."
    )]
    Run(Run),
    /// Give the verdict on each word of a file
    #[command(
        after_help = "Prints accept, reject or error, a tab, and the word. Exits 2 if it printed error."
    )]
    Batch {
        /// The model
        model: PathBuf,
        /// One word to a line, where an empty line is the empty word; - for standard input
        file: PathBuf,
    },
    /// Check each model's own `accepts` and `rejects`
    #[command(
        after_help = "Exits 1 if a word gets another verdict than its list says, and 2 for a bad file."
    )]
    Test {
        /// The models
        #[arg(required = true, value_name = "MODEL")]
        models: Vec<PathBuf>,
    },
    /// List the words that a model accepts, shortest first
    Words {
        /// The model
        model: PathBuf,
        #[command(flatten)]
        range: Range,
    },
    /// Prove two models equal, or find a word on which they differ
    #[command(
        after_help = "Says whether it has a proof or has only found no difference. Exits 0 for either, 1 if the models differ, and 2 if one gives no verdict."
    )]
    Compare(Compare),
    /// Compare each submission with a key
    #[command(
        after_help = "A result is same (proved), agrees (no difference found), differs or error. Exits 0 if all are same or agree, 1 if not, and 2 for a bad key."
    )]
    Grade(Grade),
    /// Rewrite model files as the editor saves them
    Fmt {
        /// The models; one from standard input goes to standard output
        #[arg(required = true, value_name = "MODEL")]
        models: Vec<PathBuf>,
    },
    /// Make a model from a grammar in any notation, or from a JFLAP file
    #[command(after_help = "Whatever is left out or guessed is listed on standard error.")]
    Import {
        /// The grammar; - for standard input
        file: PathBuf,
        /// The file to write; - for standard output
        #[arg(long, short, value_name = "MODEL.ron")]
        output: PathBuf,
    },
    /// Draw a model as an SVG picture, or write its automaton or grammar for JFLAP
    Export {
        /// The model
        model: PathBuf,
        /// The file to write, whose name ends in .svg or .jff; - for SVG on standard output
        #[arg(long, short, value_name = "FILE")]
        output: PathBuf,
    },
    /// Write a model as a parser in Rust: one file, with no dependencies
    #[command(
        after_help = "Exits 2, and writes nothing, if a node cannot be generated. The message says what to use instead."
    )]
    Generate(Generate),
    /// Print a link that holds a model, and opens it in a browser
    #[command(
        after_help = "The model is in the link itself, so nothing is sent to the site. Any command takes the link as a MODEL."
    )]
    Link(Link),
    /// Report on a grammar: its sets, its classes, its conflicts and what would help
    #[command(
        after_help = "Exits 0 whatever the grammar's class, and 2 for a bad file or a limit."
    )]
    Analyze(Analyze),
    /// List every block, with its ports, parameters and help
    Blocks {
        /// As JSON
        #[arg(long)]
        json: bool,
        /// As the manual's reference page
        #[arg(long, conflicts_with = "json")]
        markdown: bool,
    },
    /// Print a script that completes these commands in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page, as roff
    Man,
    /// List the built-in examples, or print one
    Examples {
        /// The example to print
        name: Option<String>,
    },
}

#[derive(clap::Args)]
pub(super) struct Run {
    /// The model
    pub model: PathBuf,
    /// The word to try, in place of the one saved in the model
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub input: Option<String>,
    /// Read the word from a file; - for standard input
    #[arg(long, value_name = "FILE", conflicts_with = "input")]
    pub input_file: Option<PathBuf>,
    /// Print every node with every output, as JSON
    #[arg(long)]
    pub json: bool,
    /// List every error of a parser that rejects, with its line and column
    #[arg(long)]
    pub all_errors: bool,
}

#[derive(clap::Args)]
pub(super) struct Generate {
    /// The model
    pub model: PathBuf,
    /// The file to write, whose name ends in .rs; - for standard output
    #[arg(long, short, value_name = "FILE", default_value = "-")]
    pub output: PathBuf,
    /// Add a main function, which makes the file a program that checks files
    #[arg(long)]
    pub main: bool,
}

#[derive(clap::Args)]
pub(super) struct Link {
    /// The model
    pub model: PathBuf,
    /// The address of a site that has saedit for the browser
    #[arg(long, value_name = "URL")]
    pub site: Site,
    /// The word to show, in place of the one saved in the model
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub input: Option<String>,
    /// Show only the canvas, the word and the verdict, for a frame in a page
    #[arg(long)]
    pub embed: bool,
}

#[derive(clap::Args)]
pub(super) struct Analyze {
    /// A grammar in any format that `saedit import` reads; - for standard input
    pub grammar: PathBuf,
    /// As JSON
    #[arg(long, group = "what")]
    pub json: bool,
    /// Leave out the canonical LR(1) automaton, which can be huge
    #[arg(long)]
    pub skip_lr1: bool,
    /// Print this parse table instead
    #[arg(long, group = "what", value_name = "CLASS", value_parser = ["ll1", "lr0", "slr1", "lalr1", "lr1"])]
    pub table: Option<String>,
    /// Write the table as CSV
    #[arg(long, requires = "table", conflicts_with_all = ["json", "yacc"])]
    pub csv: bool,
    /// Write the table as LaTeX
    #[arg(long, requires = "table", conflicts_with_all = ["json", "yacc", "csv"])]
    pub latex: bool,
    /// Print the grammar as a Yacc file instead
    #[arg(long, group = "what")]
    pub yacc: bool,
}

#[derive(clap::Args)]
pub(super) struct Range {
    /// Try every word of up to N tokens
    #[arg(long, value_name = "N")]
    pub max_length: usize,
    /// The tokens to make words of, between spaces [default: those that the model names]
    #[arg(long, value_name = "\"a b\"", allow_hyphen_values = true)]
    pub alphabet: Option<String>,
}

#[derive(clap::Args)]
pub(super) struct Compare {
    /// One model
    #[arg(value_name = "MODEL")]
    pub first: PathBuf,
    /// The other
    #[arg(value_name = "MODEL")]
    pub second: PathBuf,
    /// Try every word of up to N tokens, and nothing else
    #[arg(long, value_name = "N", conflicts_with = "seconds")]
    pub max_length: Option<usize>,
    /// The tokens to make words of, between spaces [default: those that the models name]
    #[arg(long, value_name = "\"a b\"", allow_hyphen_values = true)]
    pub alphabet: Option<String>,
    #[command(flatten)]
    pub patience: Patience,
}

#[derive(clap::Args)]
pub(super) struct Grade {
    /// The right answer: a model, a grammar, a regular expression or an automaton
    pub key: PathBuf,
    /// The submissions, in any of those formats
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// As CSV, with the columns file, result, word and reason
    #[arg(long)]
    pub csv: bool,
    /// As a JSON list of objects with those keys
    #[arg(long, conflicts_with = "csv")]
    pub json: bool,
    #[command(flatten)]
    pub patience: Patience,
}

#[derive(clap::Args)]
pub(super) struct Patience {
    /// The most time that one comparison may take
    #[arg(long, value_name = "N", default_value_t = limits::COMPARE_TIME.as_secs(), value_parser = clap::value_parser!(u64).range(1..=86_400))]
    seconds: u64,
}

impl Patience {
    pub(super) fn time(&self) -> Duration {
        Duration::from_secs(self.seconds)
    }
}
