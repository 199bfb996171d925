//! The texts of tokens and of parts of trees, and checks on them.

#[allow(dead_code)]
#[derive(Clone, Copy, PartialEq)]
enum Which {
    All,
    First,
    Last,
}

/// The texts of the tokens of `only` these kinds, or of all if there are none.
fn run_texts(cx: Cx, list: &List, only: &[Kind], which: Which) -> Out<List> {
    let is_picked = |symbol: &&Symbol| only.is_empty() || only.contains(&symbol.kind);
    let mut picked = list.content().iter().filter(is_picked);
    let picked: Vec<&Symbol> = match which {
        Which::All => list.symbols().iter().filter(is_picked).collect(),
        Which::First => picked.next().into_iter().collect(),
        Which::Last => picked.next_back().into_iter().collect(),
    };
    let named = |symbol: &Symbol| match symbol.kind {
        kind if kind == list.marker => symbol.renamed(NO_KIND),
        _ => symbol.renamed(cx.run.kind(&cx.run.text_of(symbol))),
    };
    let texts = picked.into_iter().map(named).collect();
    Ok(list_of_texts(cx.run, texts, list.marker, list.origin))
}

/// A text that spells the marker is data, so the marker gives way. Until then, markers have no kind.
fn list_of_texts(
    run: &Run,
    mut texts: Vec<Symbol>,
    mut marker: Kind,
    origin: Option<&'static Origin>,
) -> List {
    while texts.iter().any(|text| text.kind == marker) {
        marker = run.kind(&format!("{}$", run.name(marker)));
    }
    for text in texts.iter_mut().filter(|text| text.kind == NO_KIND) {
        *text = text.renamed(marker);
    }
    List::new(texts, marker, origin)
}

/// The names of the nodes to pick, of the part whose text is taken, and of the parts to count.
struct Picking {
    nodes: &'static [Kind],
    text: &'static [Kind],
    count: &'static [Kind],
}

struct Picked {
    end: usize,
    /// The node whose text is taken.
    text: Option<usize>,
    count: usize,
    /// The end of the last part that was counted.
    counted_to: usize,
}

impl Picking {
    fn find(&self, tree: &Shape) -> Vec<Picked> {
        let mut found: Vec<Picked> = Vec::new();
        // Which of those are around the node in hand, innermost last.
        let mut around: Vec<usize> = Vec::new();
        for (node, entry) in tree.entries.iter().enumerate() {
            while around.last().is_some_and(|&owner| found[owner].end <= node) {
                around.pop();
            }
            if let Some(&owner) = around.last() {
                let owner = &mut found[owner];
                if owner.text.is_none() && self.text.contains(&entry.kind) {
                    owner.text = Some(node);
                }
                if node >= owner.counted_to && self.count.contains(&entry.kind) {
                    owner.count += 1;
                    owner.counted_to = entry.end;
                }
            }
            if self.nodes.contains(&entry.kind) {
                around.push(found.len());
                found.push(Picked {
                    end: entry.end,
                    text: self.text.is_empty().then_some(node),
                    count: 0,
                    counted_to: node,
                });
            }
        }
        found
    }
}

fn run_pick(cx: Cx, picking: &Picking, tree: &Shape) -> Out<List> {
    let leaves = tree.leaves.symbols();
    let origin = tree.leaves.origin;
    let mut keys = Vec::new();
    let mut bytes = 0;
    for picked in picking.find(tree) {
        let Some(node) = picked.text else { continue };
        let range = tree.leaves_of(node);
        // The tokens are joined anew, so that the layout of the text makes no difference to a key.
        let texts = leaves[range.clone()].iter().map(|it| cx.run.text_of(it));
        let mut key = Vec::from_iter(texts).join(origin.map_or(" ", |it| it.separator));
        // Nodes within each other repeat their text, which can square its length.
        bytes += key.len().max(range.len());
        cx.within(bytes, MOST_VALUE_BYTES, "the bytes in the picked texts")?;
        if !picking.count.is_empty() {
            key += &format!("/{}", picked.count);
        }
        let kind = cx.run.kind(&key);
        let first = leaves.get(range.start);
        keys.push(first.map_or(Symbol::new(kind, kind), |first| first.renamed(kind)));
    }
    Ok(list_of_texts(cx.run, keys, USUAL_MARKER, origin))
}

/// The names of the nodes to leave out, and of those that give way to their children or name their parent.
struct Pruning {
    drop: &'static [Kind],
    lift: &'static [Kind],
    shows_texts: bool,
}

fn run_syntax_tree(cx: Cx, pruning: &Pruning, tree: &Shape) -> Out<Rc<Shape>> {
    /// A node that stays, and whose children are being copied.
    struct Open {
        end: usize,
        /// The child that has become its name.
        lifted: Option<usize>,
    }
    let label = |leaf: usize| {
        let symbol = tree.leaves.symbols()[tree.entries[leaf].leaves_before];
        if pruning.shows_texts {
            symbol.renamed(cx.run.kind(&cx.run.text_of(&symbol)))
        } else {
            symbol
        }
    };
    let is_lifted = |node: usize| pruning.lift.contains(&tree.entries[node].kind);
    let mut pruned = Builder::default();
    let mut open: Vec<Open> = Vec::new();
    let mut next = 0;
    while let Some(entry) = tree.entries.get(next) {
        let node = next;
        next += 1;
        if node > 0 && pruning.drop.contains(&entry.kind) {
            next = entry.end;
        } else if !entry.is_leaf {
            let mut children = tree.children(node);
            let lifted = children.find(|&child| tree.entries[child].is_leaf && is_lifted(child));
            if node == 0 || lifted.is_some() || !is_lifted(node) {
                pruned.open(lifted.map_or(entry.kind, |leaf| label(leaf).kind), None);
                let end = entry.end;
                open.push(Open { end, lifted });
            }
        } else if open.last().is_none_or(|parent| parent.lifted != Some(node)) {
            pruned.leaf(label(node));
        }
        while open.last().is_some_and(|parent| parent.end == next) {
            open.pop();
            pruned.close();
        }
    }
    Ok(Rc::new(pruned.finish(tree.leaves.origin)))
}

/// The symbols to check. The end marker of a tokenizer's list is none of them.
fn checked_symbols(list: &List) -> &[Symbol] {
    match list.origin {
        Some(_) => list.content(),
        None => list.symbols(),
    }
}

fn run_all_different(cx: Cx, list: &List, complaint: &str) -> Out<()> {
    let mut seen = HashMap::new();
    for (again, symbol) in checked_symbols(list).iter().enumerate() {
        if let Some(first) = seen.insert(symbol.kind, again) {
            return Err(cx.reject_at(list, again, || {
                let name = cx.run.quoted(symbol.kind);
                let first = list.locate(cx.run, first);
                format!("{name} {complaint}; the first is at {first}")
            }));
        }
    }
    Ok(())
}

fn run_among(cx: Cx, list: &List, those: &List, complaint: &str) -> Out<()> {
    let allowed = checked_symbols(those);
    let is_stranger = |symbol: &Symbol| !has_within(those, allowed.len(), symbol.kind);
    let Some(index) = checked_symbols(list).iter().position(is_stranger) else {
        return Ok(());
    };
    Err(cx.reject_at(list, index, || {
        let mut seen = HashSet::new();
        let kinds = allowed.iter().filter(|symbol| seen.insert(symbol.kind));
        let names = one_of(&Vec::from_iter(kinds.map(|it| cx.run.quoted(it.kind))));
        let advice = match (allowed, those.place(cx.run, 0)) {
            ([], _) => "there are none".into(),
            ([_], Some(place)) => format!("expected {names}, as at {place}"),
            _ => format!("expected {names}"),
        };
        format!("{} {complaint}; {advice}", cx.run.quoted(list.kind(index)))
    }))
}

/// Whether a kind is among the first `length` symbols. Many calls may be given one long list, so that gets an index.
fn has_within(list: &List, length: usize, kind: Kind) -> bool {
    if length <= 12 {
        return list.kinds().take(length).any(|known| known == kind);
    }
    let index = list.store.index.get_or_init(|| {
        let mut index: HashMap<Kind, Vec<usize>> = HashMap::new();
        for (at, symbol) in list.store.symbols.iter().enumerate() {
            index.entry(symbol.kind).or_default().push(at);
        }
        index
    });
    let places = index.get(&kind).map_or(&[][..], Vec::as_slice);
    let first = places.get(places.partition_point(|&at| at < list.range.start));
    first.is_some_and(|&at| at < list.range.start + length)
}
