//! From the rules that each component applied to one tree.

/// The last of the components that read up to some place, as an index among the run's parts.
type Trail = Option<usize>;

/// What one component read.
struct Part {
    previous: Trail,
    parsed: List,
    derivation: Option<Derivation>,
}

/// A leftmost derivation.
struct Derivation {
    grammar: &'static Grammar,
    /// What it starts from: the start symbol, or a preset.
    form: Vec<Item>,
    left_parse: Numbers,
    /// What it ends in: the tokens that were read, after an LR parser's preset.
    leaves: List,
    made: Vec<Made>,
}

/// A call that has been made.
struct Made {
    symbol: Kind,
    /// Counted in the caller's tokens.
    tokens: Range<usize>,
    trail: Trail,
}

/// What is still to be added to a tree.
enum Chore {
    /// The components of a trail, under a node of this name.
    Cascade(Kind, Trail),
    /// A part's tree, even if that has leaves that were not read.
    Derived(usize),
    /// A part's tokens alone.
    Tokens(usize),
    /// A symbol of the innermost derivation.
    Expand(Item),
    EndNode,
    EndDerivation,
}

/// How far a derivation has been followed.
struct Replay<'a> {
    derivation: &'a Derivation,
    rules_used: usize,
    leaves_used: usize,
    calls_used: usize,
}

impl Replay<'_> {
    fn expand(&mut self, item: Item, tree: &mut Builder, chores: &mut Vec<Chore>) {
        let derivation = self.derivation;
        if let Item::N(left) = item {
            let number = derivation.left_parse[self.rules_used];
            let rule = &derivation.grammar.rules[number as usize - 1];
            self.rules_used += 1;
            tree.open(derivation.grammar.nonterminals[left], Some(rule));
            chores.push(Chore::EndNode);
            chores.extend(rule.right.iter().rev().copied().map(Chore::Expand));
            return;
        }
        // Leaves come in the order of reading, so this one is a call if the next call begins here.
        match derivation.made.get(self.calls_used) {
            Some(made) if made.tokens.start == self.leaves_used => {
                self.calls_used += 1;
                self.leaves_used = made.tokens.end;
                chores.push(Chore::Cascade(made.symbol, made.trail));
            }
            _ => {
                tree.leaf(derivation.leaves.symbols()[self.leaves_used]);
                self.leaves_used += 1;
            }
        }
    }
}

/// Does `first`, and all that comes of it.
fn grow(run: &Run, first: Chore, origin: Option<&'static Origin>) -> Shape {
    let parts = run.parts.borrow();
    let mut tree = Builder::default();
    let mut chores = vec![first];
    let mut replays = Vec::new();
    while let Some(chore) = chores.pop() {
        match chore {
            Chore::Cascade(name, trail) => {
                if !is_rooted_in(name, trail.map(|last| &parts[last])) {
                    tree.open(name, None);
                    chores.push(Chore::EndNode);
                }
                for index in std::iter::successors(trail, |&index| parts[index].previous) {
                    chores.push(match own_derivation(&parts[index]) {
                        Some(_) => Chore::Derived(index),
                        None => Chore::Tokens(index),
                    });
                }
            }
            Chore::Derived(index) => {
                let Some(derivation) = &parts[index].derivation else {
                    continue;
                };
                chores.push(Chore::EndDerivation);
                if !matches!(derivation.form[..], [Item::N(_)]) {
                    tree.open(PRESET_NAME, None);
                    chores.push(Chore::EndNode);
                }
                chores.extend(derivation.form.iter().rev().copied().map(Chore::Expand));
                replays.push(Replay {
                    derivation,
                    rules_used: 0,
                    leaves_used: 0,
                    calls_used: 0,
                });
            }
            Chore::Tokens(index) => {
                for &token in parts[index].parsed.symbols() {
                    tree.leaf(token);
                }
            }
            Chore::Expand(item) => {
                if let Some(replay) = replays.last_mut() {
                    replay.expand(item, &mut tree, &mut chores);
                }
            }
            Chore::EndNode => tree.close(),
            Chore::EndDerivation => _ = replays.pop(),
        }
    }
    tree.finish(origin)
}

/// A part's derivation, if that is of just what it read.
fn own_derivation(part: &Part) -> Option<&Derivation> {
    let derivation = part.derivation.as_ref()?;
    (derivation.leaves.len() == part.parsed.len()).then_some(derivation)
}

/// Whether a cascade that ends in `last` is one tree, whose root can stand for a node of this name.
fn is_rooted_in(name: Kind, last: Option<&Part>) -> bool {
    let only = last.filter(|part| part.previous.is_none());
    let Some(derivation) = only.and_then(own_derivation) else {
        return false;
    };
    match derivation.form[..] {
        _ if name == ROOT_NAME => true,
        [Item::N(start)] => derivation.grammar.nonterminals[start] == name,
        _ => name == PRESET_NAME,
    }
}
