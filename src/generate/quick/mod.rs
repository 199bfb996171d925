//! The one-pass machine: the tokenizer and all parsers as one loop, with their states as code and no list of tokens.
//!
//! It only ever says "accepted". Whatever else it meets, it gives up on, and the whole model has a look. So it need not
//! know why a text is wrong, nor how to read every text that is right; but it must never accept one that is wrong.

mod bottom_up;
mod chain;
mod checks;
mod component;
mod graph;
mod machine;
mod paths;
mod program;
mod scanner;
mod tokens;
mod top_down;

use self::tokens::Readers;
use super::code::Code;
use super::lexer::Lexer;
use super::system::Systems;
use super::tables::Statics;

pub(super) struct Machine {
    /// Defines `one_pass`.
    pub code: Code,
    /// Whether it can be given a text block by block.
    pub reads_blocks: bool,
}

pub(super) fn write(systems: &Systems, lexers: &[Lexer], statics: &mut Statics) -> Machine {
    if let [lexer] = lexers
        && let Some(machine) = fused(systems, lexer, statics)
    {
        return machine;
    }
    let mut code = Code::default();
    code.item("This model has none: it is not one chain of parsers, or it is too large.");
    code.open("fn one_pass(_: &mut dyn Blocks) -> bool {");
    code.line("false");
    code.close("}");
    Machine {
        code,
        reads_blocks: false,
    }
}

fn fused(systems: &Systems, lexer: &Lexer, statics: &mut Statics) -> Option<Machine> {
    let tokens = tokens::all(lexer, &mut statics.kinds);
    let program = chain::compile(systems, tokens, statics.identifiers.clone())?;
    let written = |may_specialise| {
        let mut readers = Readers::new(lexer, may_specialise);
        let mut code = machine::write(&program, &mut readers)?;
        readers.write(&mut statics.kinds, &mut code).then_some(code)
    };
    Some(Machine {
        code: [true, false].into_iter().find_map(written)?,
        // A token that is joined from several matches may begin in an earlier block.
        reads_blocks: !(program.keeps_spans || lexer.joins() && program.reads_spans),
    })
}
