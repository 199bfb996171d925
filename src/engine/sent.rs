//! Reports on their way to another instance of the program. Serde's traits on them would be public API.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::report::{NodeReport, Report};
use super::verdict::Verdict;
use crate::block_kit::{BlockDef, Ends, Outcome};
use crate::model::Id;

#[derive(Serialize, Deserialize)]
pub(crate) struct SentReport(#[serde(with = "ReportFields")] pub Report);

#[derive(Serialize, Deserialize)]
pub(crate) struct SentVerdict(#[serde(with = "VerdictCases")] pub Verdict);

#[derive(Serialize, Deserialize)]
struct SentNode(#[serde(with = "NodeFields")] NodeReport);

#[derive(Serialize, Deserialize)]
#[serde(remote = "Report")]
struct ReportFields {
    #[serde(with = "VerdictCases")]
    verdict: Verdict,
    reason: String,
    culprit: Option<Id>,
    #[serde(with = "nodes")]
    nodes: Vec<NodeReport>,
    #[serde(with = "nodes")]
    uses: Vec<NodeReport>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "NodeReport")]
struct NodeFields {
    id: Id,
    #[serde(with = "crate::block_kit::sent::definition")]
    def: &'static BlockDef,
    outcome: Arc<Outcome>,
    ends: Arc<Ends>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Verdict")]
enum VerdictCases {
    Accept,
    Reject,
    Error,
}

/// For a `Vec<NodeReport>`.
pub(crate) mod nodes {
    use serde::{Deserializer, Serializer};

    use super::*;

    pub(crate) fn serialize<S: Serializer>(nodes: &[NodeReport], to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(nodes.iter().cloned().map(SentNode))
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Vec<NodeReport>, D::Error> {
        let nodes = Vec::deserialize(from)?.into_iter();
        Ok(nodes.map(|SentNode(node)| node).collect())
    }
}

/// Reads what [`crate::transfer::pack`] wrote.
#[cfg(any(test, target_family = "wasm"))]
pub(crate) fn unpack<T: serde::de::DeserializeOwned>(bytes: &[u8]) -> postcard::Result<T> {
    let catalogue: crate::block_kit::sent::Catalogue = crate::blocks::ALL;
    let reviver: crate::text::Reviver = crate::parse::tokenizer::recipe::revive;
    crate::transfer::unpack(bytes, vec![Box::new(catalogue), Box::new(reviver)])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::block_kit::{Page, Topic, Value};
    use crate::engine::Engine;
    use crate::limits::Cancel;
    use crate::model::gallery::EXAMPLES;
    use crate::model::sent::SentModel;
    use crate::text::{Span, Symbols};
    use crate::transfer::pack;

    fn lists(report: &Report) -> Vec<&Symbols> {
        let values = report.nodes().flat_map(|node| &node.outcome.outputs);
        let lists = values.filter_map(|value| match value {
            Some(Value::SymbolList(list)) => Some(list),
            Some(Value::Tree(tree)) => Some(&tree.leaves),
            _ => None,
        });
        lists.collect()
    }

    /// What the equality of reports does not look at.
    fn assert_alike(sent: &Report, arrived: &Report) {
        let spans = |list: &&Symbols| -> Vec<Option<Span>> {
            (0..list.len()).map(|index| list.span(index)).collect()
        };
        let sharing = |report| {
            let lists = lists(report);
            let first_twin = |list| lists.iter().position(|other| other.is_view_with(list));
            Vec::from_iter(lists.iter().map(|list| first_twin(list)))
        };
        let looks = |report: &Report| {
            let nodes = report.nodes.iter().chain(&report.uses);
            let look = |def: &BlockDef| {
                format!(
                    "{:?}",
                    (
                        def.label,
                        def.role,
                        def.inputs,
                        def.outputs,
                        def.trace.is_some()
                    )
                )
            };
            Vec::from_iter(nodes.map(|node| look(node.def)))
        };
        assert!(
            lists(sent)
                .iter()
                .map(spans)
                .eq(lists(arrived).iter().map(spans))
        );
        assert_eq!(sharing(sent), sharing(arrived));
        assert_eq!(looks(sent), looks(arrived));
    }

    #[test]
    fn every_example_arrives_with_its_reports_and_pages() {
        for example in EXAMPLES {
            let model = Arc::new(example.model());
            let SentModel(arrived) = unpack(&pack(&SentModel(model.clone()))).unwrap();
            assert_eq!(arrived, model);
            let mut engine = Engine::new(&model);
            for word in [None, model.rejects().last()] {
                if let Some(word) = word {
                    engine.set_input(word).unwrap();
                }
                let sent = SentReport(engine.evaluate());
                let SentReport(arrived) = unpack(&pack(&sent)).unwrap();
                assert_eq!(arrived, sent.0, "{}", example.name);
                assert_alike(&sent.0, &arrived);
            }
            for node in engine.report().nodes() {
                let sections = (0..node.def.sections.len()).map(|index| Topic::Section(index, 2));
                // To look for ambiguity takes long, and shows no other kind of view.
                let is_quick = |topic: &Topic| !matches!(*topic, Topic::Section(index, _) if node.def.sections[index].has_length);
                for topic in sections.chain([Topic::Step(1)]).filter(is_quick) {
                    let page = engine.page(&node.id, topic, &Cancel::new()).unwrap();
                    assert_eq!(
                        unpack::<Page>(&pack(&page)).unwrap(),
                        page,
                        "{}",
                        example.name
                    );
                }
            }
        }
    }
}
