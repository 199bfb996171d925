//! The program.

use std::fs::File;
use std::io;
use std::io::Read;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

const USAGE: &str = "\
Usage: parser FILE          exit with 0 if the text is accepted, 1 if not, and 2 on an error
       parser --lines FILE  print the verdict on each line
A FILE of - is standard input.";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let is_option = |argument: &std::ffi::OsStr| argument.to_string_lossy().starts_with("--");
    let result = match &arguments[..] {
        [flag] if flag == "--help" || flag == "-h" => print_line(USAGE).map(|()| ExitCode::SUCCESS),
        [flag, file] | [file, flag] if flag == "--lines" => judge_lines(Path::new(file)),
        [file] if !is_option(file) => judge_file(Path::new(file)),
        _ => Err(format!("one file is needed\n{USAGE}")),
    };
    result.unwrap_or_else(|cause| {
        // There is nowhere left to report a failure to.
        _ = writeln!(io::stderr(), "error: {}", printable(&cause));
        ExitCode::from(2)
    })
}

/// Whether the output is still read. That it is not, as after `head`, is no error.
fn is_still_read(result: io::Result<()>) -> Result<bool, String> {
    match result {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(format!("cannot write: {error}")),
    }
}

fn print_line(line: &str) -> Result<(), String> {
    is_still_read(writeln!(io::stdout(), "{line}")).map(drop)
}

fn open_input(path: &Path) -> Result<Box<dyn Read>, String> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    let file = File::open(path).map_err(|cause| about_file(path, cause))?;
    Ok(Box::new(file))
}

fn about_file(path: &Path, cause: impl fmt::Display) -> String {
    if path == Path::new("-") {
        format!("standard input: {cause}")
    } else {
        format!("{}: {cause}", path.display())
    }
}

/// All the text of a file, with its line ends as they are.
fn read_text(path: &Path, reader: impl Read) -> Result<String, String> {
    let size = path.metadata().map_or(0, |data| data.len());
    let most = MOST_INPUT_BYTES as u64;
    let mut bytes = Vec::with_capacity(size.min(most) as usize + 1);
    let read = reader.take(most + 1).read_to_end(&mut bytes);
    if read.map_err(|cause| about_file(path, cause))? > MOST_INPUT_BYTES {
        let cause = format!(
            "the size in bytes would pass the limit of {}",
            grouped(most)
        );
        return Err(about_file(path, cause));
    }
    decode_file(bytes).map_err(|cause| about_file(path, cause))
}

fn judge_file(path: &Path) -> Result<ExitCode, String> {
    // What the one-pass machine does not accept is read again, which a pipe cannot be.
    let is_in_blocks = READS_BLOCKS && path != Path::new("-") && path.is_file();
    if is_in_blocks && File::open(path).is_ok_and(|file| one_pass(&mut FileBlocks::new(file))) {
        return print_line("accept").map(|()| ExitCode::SUCCESS);
    }
    let mut text = read_text(path, open_input(path)?)?;
    if !IS_EXACT {
        text = with_unix_line_ends(text);
    }
    match check(&with_composed_accents(&text)) {
        Ok(()) => print_line("accept").map(|()| ExitCode::SUCCESS),
        Err(error) if error.is_rejection => {
            print_line(&printable(&format!("{error}\nreject")))?;
            Ok(ExitCode::FAILURE)
        }
        Err(error) => print_line("error").and(Err(error.to_string())),
    }
}

fn judge_lines(path: &Path) -> Result<ExitCode, String> {
    let unread = |cause| about_file(path, cause);
    let mut input = io::BufReader::with_capacity(1 << 16, open_input(path)?);
    let head = io::BufRead::fill_buf(&mut input).map_err(unread)?;
    if head.starts_with(UTF8_MARK) {
        io::BufRead::consume(&mut input, UTF8_MARK.len());
    } else if is_utf16(head) {
        let text = read_text(path, input)?;
        input = io::BufReader::new(Box::new(io::Cursor::new(text)));
    }
    let mut verdicts = Verdicts {
        out: io::BufWriter::with_capacity(1 << 16, io::stdout().lock()),
        is_terminal: io::IsTerminal::is_terminal(&io::stdout()),
        first_error: None,
    };
    let mut bytes = Vec::new();
    for number in 1u64.. {
        bytes.clear();
        let mut bounded = input.by_ref().take(MOST_INPUT_BYTES as u64 + 1);
        let read = io::BufRead::read_until(&mut bounded, b'\n', &mut bytes);
        let length = read.map_err(unread)?;
        if length > MOST_INPUT_BYTES {
            return Err(about_file(path, format!("line {number} is too long")));
        }
        let Ok(line) = std::str::from_utf8(&bytes) else {
            let cause = format!("line {number} is not valid UTF-8");
            return Err(about_file(path, cause));
        };
        // A word that is typed into a pipe is answered at once.
        let is_awaited = input.buffer().is_empty();
        if length == 0 || !is_still_read(verdicts.print(line, is_awaited))? {
            break;
        }
    }
    verdicts.first_error.map_or(Ok(ExitCode::SUCCESS), Err)
}

struct Verdicts<W> {
    out: W,
    is_terminal: bool,
    first_error: Option<String>,
}

impl<W: Write> Verdicts<W> {
    /// Judges the text up to an LF, in which a CR alone ends a line too.
    fn print(&mut self, line: &str, is_awaited: bool) -> io::Result<()> {
        let line = line.strip_suffix('\n').unwrap_or(line);
        for word in line.strip_suffix('\r').unwrap_or(line).split('\r') {
            let verdict = self.judge(word);
            let safe = self.is_terminal.then(|| printable(word));
            for part in [verdict, "\t", safe.as_deref().unwrap_or(word), "\n"] {
                self.out.write_all(part.as_bytes())?;
            }
        }
        if is_awaited {
            self.out.flush()?;
        }
        Ok(())
    }

    fn judge(&mut self, word: &str) -> &'static str {
        let text = with_composed_accents(word);
        if one_pass(&mut &*text) {
            return "accept";
        }
        match Run::new(&text, Wanted::Verdict).decide() {
            Ok(_) => "accept",
            Err(error) if error.is_rejection => "reject",
            Err(error) => {
                let cause = || format!("on {}, {error}", quoted(word));
                self.first_error.get_or_insert_with(cause);
                "error"
            }
        }
    }
}
