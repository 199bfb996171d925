//! Operations on lists.

/// Each pair is a kind and what it becomes.
fn run_conversion(list: &List, pairs: &[(Kind, Kind)]) -> Out<List> {
    let convert = |symbol: &Symbol| symbol.renamed(replaced(pairs, symbol.kind));
    Ok(list.with(list.symbols().iter().map(convert)))
}

/// Each pair is a number and what it becomes.
fn run_mapping(numbers: &[u64], pairs: &[(u64, u64)]) -> Out<Numbers> {
    let mapped = numbers.iter().map(|&number| replaced(pairs, number));
    Ok(Rc::new(mapped.collect()))
}

/// The pairs are sorted.
fn replaced<T: Copy + Ord>(pairs: &[(T, T)], item: T) -> T {
    let found = pairs.binary_search_by_key(&item, |&(from, _)| from);
    found.map_or(item, |index| pairs[index].1)
}

fn run_reverse(list: &List) -> Out<List> {
    Ok(list.with(list.symbols().iter().rev().copied()))
}

fn run_inversion(numbers: &[u64]) -> Out<Numbers> {
    Ok(Rc::new(numbers.iter().rev().copied().collect()))
}

fn run_concatenation(cx: Cx, list: &List, plus: Option<&List>) -> Out<List> {
    let Some(plus) = plus else {
        return Ok(list.clone());
    };
    let length = list.len() + plus.len();
    cx.within(length, MOST_LIST_ITEMS, "the list's length")?;
    Ok(list.joined(plus))
}

fn run_join(cx: Cx, numbers: &[u64], plus: Option<&[u64]>) -> Out<Numbers> {
    let plus = plus.unwrap_or_default();
    let length = numbers.len() + plus.len();
    cx.within(length, MOST_LIST_ITEMS, "the list's length")?;
    Ok(Rc::new([numbers, plus].concat()))
}

/// The trees side by side under a new root.
fn run_forest(cx: Cx, root: Kind, trees: &[&Rc<Shape>]) -> Out<Rc<Shape>> {
    let size = trees.iter().map(|tree| tree.entries.len()).sum();
    cx.within(size, MOST_FOREST_NODES, "the tree's size")?;
    let mut forest = Builder::default();
    forest.open(root, None);
    for tree in trees {
        let nodes_before = forest.entries.len();
        for &entry in &tree.entries {
            forest.entries.push(Entry {
                end: nodes_before + entry.end,
                leaves_before: forest.leaves.len() + entry.leaves_before,
                ..entry
            });
        }
        forest.leaves.extend(tree.leaves.symbols());
    }
    forest.close();
    let origin = trees.iter().find_map(|tree| tree.leaves.origin);
    Ok(Rc::new(forest.finish(origin)))
}
