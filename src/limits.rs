//! Every limit of the program, and the two ways in which work stops early.
//!
//! `docs/limits.md` lists these values. Reaching one is an error, never a rejection.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

#[cfg(target_family = "wasm")]
pub(crate) use browser::*;
#[cfg(not(target_family = "wasm"))]
pub(crate) use desktop::*;

/// The limits that are lower in a browser. Generated code has these, wherever it was generated.
pub(crate) mod desktop {
    pub(crate) const INPUT_BYTES: usize = 1 << 30;
    pub(crate) const MODEL_BYTES: usize = 64 << 20;
    /// Of a list that a block makes, as opposed to one that it reads from the input.
    pub(crate) const LIST_ITEMS: usize = 100_000_000;
    /// Of a tree that a Forest joins. A node takes several times the room of a list's item.
    pub(crate) const FOREST_NODES: usize = 20_000_000;
    /// Bytes that those values may take besides, for each byte of input.
    pub(crate) const VALUE_GROWTH: usize = 200;
    /// In all sets of one input together.
    pub(crate) const EARLEY_ITEMS: usize = 30_000_000;
    /// In such a machine's chart for one input; and moves in a run that is listed.
    pub(crate) const PUSHDOWN_ITEMS: usize = 10_000_000;
    /// For the recursion of a script.
    pub(crate) const SCRIPT_STACK_BYTES: usize = 1 << 20;
}

/// WebAssembly has 4 GB in all, and at most 2 GB for one vector. These keep an evaluation within about half of that.
#[cfg(target_family = "wasm")]
mod browser {
    pub(crate) const INPUT_BYTES: usize = 16 << 20;
    pub(crate) const MODEL_BYTES: usize = 32 << 20;
    pub(crate) const LIST_ITEMS: usize = 30_000_000;
    pub(crate) const FOREST_NODES: usize = 8_000_000;
    pub(crate) const VALUE_GROWTH: usize = 32;
    pub(crate) const EARLEY_ITEMS: usize = 16_000_000;
    pub(crate) const PUSHDOWN_ITEMS: usize = 4_000_000;
    /// The engine sees only the part of the stack that is in our memory. The browser keeps the rest, and has less
    /// room for it. With more than this, Chromium's runs out first, which a script cannot catch.
    pub(crate) const SCRIPT_STACK_BYTES: usize = 192 << 10;
}

/// Of a link to a model. Browsers open none that is much longer.
pub(crate) const LINK_BYTES: usize = 1 << 20;
/// Of the text that a link unpacks to.
pub(crate) const LINK_MODEL_BYTES: usize = 4 << 20;
pub(crate) const NODES: usize = 50_000;
/// Sub-systems within each other.
pub(crate) const NESTING: usize = 64;
/// Symbols of one grammar that stand for sub-systems. A set of them is one word.
pub(crate) const CALLED_SYMBOLS: usize = 64;
/// Sub-systems that are called. One counts again for each grammar or alphabet that it is given.
pub(crate) const CALLEES: usize = 200;
/// Calls within each other.
pub(crate) const CALL_DEPTH: usize = 1_000_000;
/// Calls that one parser makes in all, with [`CALLS_OF_TOKEN`] more for each of its tokens.
pub(crate) const CALLS: usize = 1_000_000;
pub(crate) const CALLS_OF_TOKEN: usize = 20;
/// Of one sub-system.
pub(crate) const PORTS: usize = 200;
/// In the values of all nodes together.
pub(crate) const VALUE_BYTES: usize = 512 << 20;
pub(crate) const GRAMMAR_RULES: usize = 20_000;
pub(crate) const GRAMMAR_SYMBOLS: usize = 10_000;
/// The lengths of all right sides together.
pub(crate) const GRAMMAR_SIZE: usize = 200_000;
/// Words and signs in a grammar's text, counted as it is scanned.
pub(crate) const GRAMMAR_WORDS: usize = 1_000_000;
/// Of a grammar's symbol, which every rule, message and table that has it repeats.
pub(crate) const NAME_BYTES: usize = 1_000;
/// Brackets within each other, in a grammar that is imported.
pub(crate) const GROUP_NESTING: usize = 100;
/// A longer typed grammar is read as it stands.
pub(crate) const TIDIED_BYTES: usize = 256 << 10;
pub(crate) const TABLE_STATES: usize = 100_000;
pub(crate) const TABLE_CELLS: usize = 50_000_000;
/// Of a table that is shown or exported.
pub(crate) const SHOWN_CELLS: usize = 2_000_000;
/// In a `serde_json::Value`, which recurses. The command line prints trees of any depth.
pub(crate) const JSON_TREE_DEPTH: usize = 60;
/// In all states of an LR automaton together.
pub(crate) const TABLE_ITEMS: usize = 5_000_000;
/// Items that are looked at for one input, beyond what its length accounts for.
pub(crate) const EARLEY_WORK: u64 = 150_000_000;
/// What one token accounts for at most. A small grammar gets less.
pub(crate) const EARLEY_WORK_PER_TOKEN: u64 = 2_000;
/// In filling one table. One operation joins 64 cells.
pub(crate) const CYK_WORK: u64 = 4_000_000_000;
pub(crate) const CYK_TOKENS: usize = 5_000;
/// Cells times nonterminals: one bit each.
pub(crate) const CYK_ENTRIES: usize = 1_000_000_000;
/// In bytes, of a Flex pattern with its definitions put in.
pub(crate) const IMPORTED_PATTERN: usize = 20_000;
/// The same of all patterns in a Flex file together.
pub(crate) const IMPORTED_SCANNER: usize = 200_000;
/// Steps in cutting an imported grammar's classes into tokens; and in working out its differences.
pub(crate) const CHARACTER_WORK: usize = 5_000_000;
/// Names, strings and groups in the item of an ABNF `#` list.
pub(crate) const LIST_ITEM_SIZE: usize = 1_000;
/// Of a Flex scanner: its start conditions, with the values of the variables that steer it.
pub(crate) const SCANNER_STATES: usize = 1_000;
/// Steps in running a Flex scanner's actions.
pub(crate) const SCANNER_WORK: usize = 20_000_000;
/// In a scanner's C code, with its headers and with its macros expanded.
pub(crate) const C_WORDS: usize = 5_000_000;
/// That are looked for. Later ones count as not found.
pub(crate) const C_HEADERS: usize = 200;
/// In one expression of C. A longer one counts as unknown.
pub(crate) const C_OPERATORS: usize = 1_000;
/// For each pattern's own nondeterministic automaton.
pub(crate) const PATTERN_BYTES: usize = 16 << 20;
/// Operations on sets in making a TcpcParser's tables; and its steps, beside `WORK_FOR_A_TOKEN`.
pub(crate) const TCPC_WORK: usize = 100_000_000;
pub(crate) const TOKENIZER_STATES: usize = 20_000;
/// States of the patterns' own automata that are looked at in making the tokenizer's.
pub(crate) const TOKENIZER_WORK: usize = 30_000_000;
/// Of all the regexes in a tokenizer's rules, with their definitions put in.
pub(crate) const RULES_BYTES: usize = 4 << 20;
/// Read again as trailing context, beyond four times the text.
pub(crate) const CONTEXT_BYTES: usize = 200_000_000;
/// A tokenizer's rules that apply one after another and read nothing.
pub(crate) const EMPTY_MATCHES: usize = 100_000;
pub(crate) const AUTOMATON_STATES: usize = 100_000;
pub(crate) const AUTOMATON_TRANSITIONS: usize = 5_000_000;
/// States and transitions that one construction looks at.
pub(crate) const AUTOMATON_WORK: usize = 100_000_000;
/// Of the expression for an automaton, or of all its parts while it is made.
pub(crate) const REGEX_BYTES: usize = 10_000;
/// Of a pushdown automaton, or of a Mealy or Moore machine.
pub(crate) const PUSHDOWN_TRANSITIONS: usize = 20_000;
/// That those transitions read, pop and push together.
pub(crate) const PUSHDOWN_SYMBOLS: usize = 500_000;
/// Moves that are tried in filling that chart.
pub(crate) const PUSHDOWN_WORK: usize = 200_000_000;
/// Symbols that a transducer writes, or on a stack that is shown.
pub(crate) const PUSHDOWN_OUTPUT: usize = 20_000_000;
/// Steps in making a pushdown automaton's grammar.
pub(crate) const PUSHDOWN_GRAMMAR_WORK: usize = 10_000_000;
pub(crate) const PARSER_STEPS: u64 = 2_000_000_000;
/// To derive the empty word from one nonterminal, which can be exponential in the grammar's size.
pub(crate) const ERASING_STEPS: u64 = 100_000;
/// In tokens. A longer example sentence is left out.
pub(crate) const EXAMPLE_LENGTH: usize = 1_000;
/// Words that are put together in the search for example sentences.
pub(crate) const EXAMPLE_WORK: usize = 5_000_000;
/// Places of nonterminals times terminals; and nonterminals tried for separability times the size of the grammar.
pub(crate) const DELIMITER_WORK: usize = 100_000_000;
pub(crate) const COMPONENTS: usize = 1_000;
/// In all the forms that a search of a grammar system keeps.
pub(crate) const SEARCH_SYMBOLS: usize = 400_000_000;
/// In all the forms of a derivation that is listed.
pub(crate) const DERIVATION_SYMBOLS: usize = 2_000_000;
/// Of the automaton for one filter of a CCPC system.
pub(crate) const FILTER_BYTES: usize = 1 << 20;
/// In the forms that an L-system's forward search keeps, or in the words that its list puts together.
pub(crate) const L_SYSTEM_SYMBOLS: usize = 50_000_000;
/// The usual `limit` of a search, and that of a TcpcParser's list of words.
pub(crate) const SEARCH_FORMS: u64 = 1_000_000;
/// Symbols that a search may look at, for each form of its limit.
pub(crate) const SEARCH_WORK: u64 = 1_000;
/// Steps that each token pays for, where a parser's other steps are limited.
pub(crate) const WORK_FOR_A_TOKEN: usize = 100;
/// Of a reducing automaton's table, written or normalised.
pub(crate) const REDUCING_CELLS: usize = 2_000_000;
/// The bits of a `u64`.
pub(crate) const REDUCING_PATTERN: usize = 64;
/// Steps of one construction on a reducing automaton. Each may keep a few words of memory.
pub(crate) const REDUCING_WORK: usize = 2_000_000;
/// Of a reducing automaton on one input, beside `WORK_FOR_A_TOKEN`: in trying many ends, or in robust analysis.
pub(crate) const REDUCING_STEPS: usize = 200_000_000;
/// Of a Turing machine.
pub(crate) const TAPES: usize = 5;
/// The usual `limit` of a Turing machine.
pub(crate) const TURING_STEPS: u64 = 100_000_000;
/// On its tapes, in all the configurations that a search holds.
pub(crate) const TURING_CELLS: usize = 50_000_000;
/// Its states and moves, with those of a building block for each use.
pub(crate) const TURING_SIZE: usize = 1_000_000;
/// Cells of its table. A machine that needs more looks through its moves at each step.
pub(crate) const TURING_TABLE: usize = 4_000_000;
pub(crate) const SCRIPT_TIME: Duration = Duration::from_secs(3);
pub(crate) const SCRIPT_BYTES: usize = 256 << 20;
pub(crate) const SCRIPT_RESULT_SYMBOLS: usize = 5_000_000;
pub(crate) const SCRIPT_RESULT_BYTES: usize = 64 << 20;
/// That `words` and `compare` would have to try.
pub(crate) const WORDS: u64 = 10_000_000_000;
pub(crate) const WORD_LENGTH: usize = 100_000;
/// Pairs of states in a proof that two regular models are equal.
pub(crate) const PROOF_STATES: usize = 1_000_000;
/// Moves of one model in that proof, and the states that they lead to.
pub(crate) const PROOF_WORK: usize = 20_000_000;
/// For `compare` with no length, and for each submission of `grade`.
pub(crate) const COMPARE_TIME: Duration = Duration::from_secs(5);

/// Why a computation has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Halt {
    #[error("cancelled")]
    Cancelled,
    #[error("{what} would pass the limit of {}", crate::text::grouped(*limit))]
    Limit { what: &'static str, limit: u64 },
}

/// Fails if `amount` is past `limit`. `what` is the subject of the message: "the number of rules".
pub(crate) fn within(amount: usize, limit: usize, what: &'static str) -> Result<(), Halt> {
    if amount > limit {
        Err(Halt::Limit {
            what,
            limit: limit as u64,
        })
    } else {
        Ok(())
    }
}

/// The evaluation was cancelled before it had a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
#[non_exhaustive]
pub struct Cancelled;

/// A flag that another thread raises to stop an evaluation. Its clones are the same flag.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops, soon, all work that was given this flag. It stays raised.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn check(&self) -> Result<(), Halt> {
        if self.0.load(Ordering::Relaxed) {
            Err(Halt::Cancelled)
        } else {
            Ok(())
        }
    }

    /// For a parser to call at every step: looks at the flag and the step limit now and then.
    #[inline]
    pub(crate) fn step(&self, steps: u64) -> Result<(), Halt> {
        if steps & 0xffff != 0 {
            Ok(())
        } else if steps > PARSER_STEPS {
            Err(Halt::Limit {
                what: "the number of steps",
                limit: PARSER_STEPS,
            })
        } else {
            self.check()
        }
    }
}
