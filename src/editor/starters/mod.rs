//! The models that work can start from: the templates, which are the files beside this one, and the examples.

use std::sync::LazyLock;

use super::search::{Findable, best_first};
use super::tab::{NodeTab, Part};
use crate::block_kit::BlockDef;
use crate::model::Model;
use crate::model::gallery::{self, Topic};

/// The topic of the templates.
pub(crate) const NEW: Topic = Topic {
    name: "New",
    about: "Templates for a model of your own.",
};

pub(crate) struct Starter {
    pub topic: Topic,
    name: &'static str,
    pub title: String,
    pub summary: &'static str,
    pub description: String,
    pub model: Model,
    /// What opens beside the canvas.
    pub tab: Option<NodeTab>,
    /// Its topic, and all the names of its blocks.
    keywords: String,
}

fn blocks_of(model: &Model) -> impl Iterator<Item = &'static BlockDef> {
    let bodies = model.systems.values().flat_map(|body| &body.nodes);
    model.nodes.iter().chain(bodies).map(|node| node.block.def)
}

impl Starter {
    fn new(topic: Topic, name: &'static str, summary: &'static str, model: Model) -> Self {
        let mut keywords = topic.name.to_owned();
        for def in blocks_of(&model) {
            keywords += &format!(" {} {}", def.label, def.aliases);
        }
        Self {
            topic,
            name,
            title: model.title.clone(),
            summary,
            description: model.description.clone(),
            model,
            tab: None,
            keywords,
        }
    }

    fn template(text: &str, summary: &'static str, node: &str, part: Part) -> Self {
        let model = Model::from_ron(text).expect("the tests load every template");
        let tab = NodeTab {
            inside: Vec::new(),
            node: node.into(),
            part,
        };
        Self {
            tab: Some(tab),
            ..Self::new(NEW, "template", summary, model)
        }
    }

    fn empty() -> Self {
        let summary = "A blank page, for blocks from the palette";
        Self {
            title: "An empty canvas".into(),
            description: "Add blocks from the palette, and wire them yourself.".into(),
            ..Self::new(NEW, "template", summary, Model::default())
        }
    }
}

fn templates() -> Vec<Starter> {
    vec![
        Starter::template(
            include_str!("grammar.ron"),
            "Type the rules of a CFG, and see a word's tree",
            "G",
            Part::text("rules"),
        ),
        Starter::template(
            include_str!("regex.ron"),
            "Type a regex, and see its minimal DFA",
            "least",
            Part::section("Diagram"),
        ),
        Starter::template(
            include_str!("automaton.ron"),
            "Draw a DFA or an NFA, and run it",
            "A",
            Part::Drawing("table".into()),
        ),
        Starter::template(
            include_str!("cascade.ron"),
            "One parser starts where another stopped",
            "G1",
            Part::text("rules"),
        ),
        Starter::template(
            include_str!("in-step.ron"),
            "A cascade whose parsers take as many steps",
            "G1",
            Part::text("rules"),
        ),
        Starter::empty(),
    ]
}

/// The templates, and then the examples. Those of one topic are together.
pub(crate) fn all() -> &'static [Starter] {
    static ALL: LazyLock<Vec<Starter>> = LazyLock::new(|| {
        let mut all = templates();
        for it in gallery::EXAMPLES {
            all.push(Starter::new(it.topic, it.name, it.summary, it.model()));
        }
        all
    });
    &ALL
}

/// Those that a search finds, the best first.
pub(crate) fn found(search: &str) -> Vec<&'static Starter> {
    best_first(search, all(), |&starter| Findable {
        label: &starter.title,
        name: starter.name,
        aliases: starter.summary,
        aside: &starter.keywords,
        help: &starter.description,
    })
}

/// The first example that has this block.
pub(crate) fn example_of(def: &BlockDef) -> Option<&'static Starter> {
    if def.system().is_some() {
        return None;
    }
    let mut examples = all().iter().filter(|starter| starter.topic != NEW);
    examples.find(|example| blocks_of(&example.model).any(|own| own.name == def.name))
}
