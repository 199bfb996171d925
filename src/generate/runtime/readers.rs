//! The components that need no parse table.

/// Rejects unless `sentence` is a prefix of the tokens and an end symbol follows.
fn check_prefix(cx: Cx, ends: &Kinds, tokens: &List, sentence: &[Symbol]) -> Out<()> {
    let differs = |&index: &usize| tokens.token(index) != Some(sentence[index].kind);
    let missing = (0..sentence.len()).find(differs);
    let halted = Halted {
        cx,
        tokens,
        read: missing.unwrap_or(sentence.len()),
        is_sentence: missing.is_none(),
    };
    let wanted = missing.map(|index| sentence[index].kind);
    halted.check_end(ends, || wanted.into_iter().collect())
}

fn run_comparator(cx: Cx, ends: &Kinds, tokens: &List, expected: &List) -> Out<Reading> {
    let tokens = &tokens.terminated();
    // A tokenizer's whole list may be expected: its marker then asks for the end of the input, and is not read.
    let is_whole = expected.ends_with_marker() && expected.marker == tokens.marker;
    let read = expected.len() - usize::from(is_whole);
    check_prefix(cx, ends, tokens, &expected.symbols()[..read])?;
    if is_whole && tokens.token(read).is_some() {
        let halted = Halted {
            cx,
            tokens,
            read,
            is_sentence: true,
        };
        let found = tokens.describe(cx.run, read);
        return Err(halted.unexpected(&found, vec![END_OF_INPUT.into()]));
    }
    Ok(Reading::new(cx.run, tokens, read, 0, None))
}

/// The sentence that a list of rules derives, leftmost first.
fn run_generator(cx: Cx, grammar: &Grammar, left_parse: &[u64]) -> Out<List> {
    let count = grammar.rules.len() as u64;
    if let Some(number) = left_parse.iter().find(|&&it| it == 0 || it > count) {
        let rules = counted(count, "rule");
        let message = format!("there is no rule {number}; the grammar has {rules}");
        return Err(cx.fail_with(message));
    }
    let mut sentence = Vec::new();
    let mut stack = vec![Item::N(grammar.start)];
    let mut steps = 0;
    while let Some(item) = stack.pop() {
        let Item::N(leftmost) = item else {
            if let Item::T(column) = item {
                let kind = grammar.terminals[column];
                sentence.push(Symbol::new(kind, kind));
            }
            continue;
        };
        let name = || cx.run.quoted(grammar.nonterminals[leftmost]);
        let Some(&number) = left_parse.get(steps) else {
            let ends = "the list of rules ends";
            return Err(cx.reject(|| format!("{ends} while {} is still to be expanded", name())));
        };
        steps += 1;
        let rule = &grammar.rules[number as usize - 1];
        if rule.left != leftmost {
            return Err(cx.reject(|| {
                let step = format!("step {steps}, [{number}] {}", rule.text);
                format!("{step}, does not fit the leftmost nonterminal {}", name())
            }));
        }
        stack.extend(rule.right.iter().rev());
        let length = sentence.len() + stack.len();
        cx.within(length, MOST_LIST_ITEMS, "the sentence's length")?;
    }
    if steps < left_parse.len() {
        return Err(cx.reject(|| {
            let rest = counted((left_parse.len() - steps) as u64, "rule");
            format!("the sentence is finished with {rest} of the list left over")
        }));
    }
    Ok(List::new(sentence, USUAL_MARKER, None))
}

fn run_cg_parser(
    cx: Cx,
    grammar: &'static Grammar,
    ends: &Kinds,
    tokens: &List,
    left_parse: &[u64],
    limits: Restrictions,
) -> Out<Reading> {
    let tokens = &tokens.terminated();
    let sentence = run_generator(cx, grammar, left_parse)?;
    check_prefix(cx, ends, tokens, sentence.symbols())?;
    let read = sentence.len();
    let steps = left_parse.len() as u64;
    limits.check_counts(cx, steps)?;
    let how = Derivation {
        grammar,
        form: vec![Item::N(grammar.start)],
        left_parse: Rc::new(left_parse.to_vec()),
        leaves: tokens.slice(0..read),
        made: Vec::new(),
    };
    Ok(Reading::new(cx.run, tokens, read, steps, Some(how)))
}

/// Reads exactly `count` tokens.
fn run_take(cx: Cx, ends: &Kinds, tokens: &List, count: u64, limits: Restrictions) -> Out<Reading> {
    let tokens = &tokens.terminated();
    let mut read = 0;
    while (read as u64) < count && tokens.token(read).is_some() {
        read += 1;
    }
    if (read as u64) < count {
        return Err(cx.reject_at(tokens, read, || {
            let read = counted(read as u64, "token");
            format!("the input ends after {read} of {}", grouped(count))
        }));
    }
    let halted = Halted {
        cx,
        tokens,
        read,
        is_sentence: true,
    };
    halted.check_end(ends, Vec::new)?;
    limits.check_counts(cx, count)?;
    Ok(Reading::new(cx.run, tokens, read, count, None))
}

/// A deterministic finite automaton over tokens.
struct Automaton {
    ends: Kinds,
    letters: &'static [Kind],
    /// For each kind, its letter, or else one past the last.
    columns: Grid,
    start: usize,
    /// For each letter, 1 more than the next state, or 0. The last column is 1 in a final state.
    table: Grid,
}

/// Takes the longest word that an end symbol follows.
fn run_automaton(cx: Cx, fa: &Automaton, tokens: &List, limits: Restrictions) -> Out<Reading> {
    let tokens = &tokens.terminated();
    let letters = 0..fa.letters.len();
    let is_final = |state| fa.table.get(state, letters.end) == 1;
    let mut state = fa.start;
    let mut read = 0;
    let mut longest = None;
    loop {
        if is_final(state) && fa.ends.allows(tokens, read) {
            longest = Some(read);
        }
        let token = tokens.token(read);
        let letter = token.and_then(|kind| fa.columns.cells().get(kind as usize));
        let letter = letter.map_or(letters.end, |&letter| letter as usize);
        if letter == letters.end || fa.table.get(state, letter) == 0 {
            break;
        }
        state = fa.table.get(state, letter) - 1;
        read += 1;
    }
    let halted = Halted {
        cx,
        tokens,
        read: longest.unwrap_or(read),
        is_sentence: longest.is_some() || is_final(state),
    };
    halted.check_end(&fa.ends, || {
        let fitting = letters.filter(|&letter| fa.table.get(state, letter) != 0);
        fitting.map(|letter| fa.letters[letter]).collect()
    })?;
    let steps = halted.read as u64;
    limits.check_counts(cx, steps)?;
    Ok(Reading::new(cx.run, tokens, halted.read, steps, None))
}
