//! Blocks and their definitions on their way to another instance of the program, which has the same catalogue.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::definition::{Block, BlockDef, Category, PortDef, Role};
use super::outcome::Status;
use super::param::Param;
use crate::transfer::{self, Constant};

/// What unpacking needs from the layers above.
pub(crate) type Catalogue = &'static [&'static BlockDef];

/// All that tells a definition from the catalogue's of the same name, or makes one that is not there.
#[derive(Serialize, Deserialize)]
struct Outline {
    #[serde(with = "transfer::constant")]
    name: Constant,
    #[serde(with = "transfer::constant")]
    label: Constant,
    category: Category,
    role: Role,
    /// None if they are those of the catalogue.
    ports: Option<[Vec<PortDef>; 2]>,
}

/// For a `&'static BlockDef`. One that was made at run time arrives as a likeness, which can be shown but not run.
pub(crate) mod definition {
    use super::*;

    pub(crate) fn serialize<S: Serializer>(
        def: &&'static BlockDef,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        let has_own_ports = def.category == Category::Subsystems || def.scout.is_some();
        let outline = Outline {
            name: def.name,
            label: def.label,
            category: def.category,
            role: def.role,
            ports: has_own_ports.then(|| [def.inputs.to_vec(), def.outputs.to_vec()]),
        };
        outline.serialize(to)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<&'static BlockDef, D::Error> {
        static MADE: LazyLock<Mutex<HashMap<Vec<u8>, &'static BlockDef>>> =
            LazyLock::new(Mutex::default);
        let outline = Outline::deserialize(from)?;
        let catalogue = transfer::helper::<Catalogue>().unwrap_or_default();
        let known = catalogue
            .iter()
            .copied()
            .find(|def| def.name == outline.name);
        let key = postcard::to_allocvec(&outline).unwrap_or_default();
        let Some([inputs, outputs]) = outline.ports else {
            return known.ok_or_else(|| serde::de::Error::custom("there is no such block"));
        };
        if let Some(known) = known.filter(|def| def.inputs.len() == inputs.len()) {
            return Ok(known);
        }
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(made.entry(key).or_insert_with(|| {
            Box::leak(Box::new(BlockDef {
                name: outline.name,
                label: outline.label,
                category: outline.category,
                role: outline.role,
                inputs: inputs.leak(),
                outputs: outputs.leak(),
                ..*known.unwrap_or(&BlockDef::PLAIN)
            }))
        }))
    }
}

/// A block's own way to be read is that of model files.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Block")]
pub(super) struct SentBlock {
    #[serde(with = "definition")]
    def: &'static BlockDef,
    params: Arc<Vec<Param>>,
}

/// Serde's traits on a public type would be public too, so each such type has a likeness like this.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Status")]
pub(super) enum SentStatus {
    Error,
    Warning,
    Positive,
    Negative,
    Note,
    Valid,
}
