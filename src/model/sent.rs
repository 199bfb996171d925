//! Models and errors on their way to another instance of the program. Serde's traits on them would be public API.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::document::Model;
use super::error::{Error, ErrorKind};
use crate::text::Encoding;

/// It goes as its file's text.
#[derive(Clone)]
pub(crate) struct SentModel(pub Arc<Model>);

impl Serialize for SentModel {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.0.to_ron().serialize(to)
    }
}

impl<'de> Deserialize<'de> for SentModel {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let model = Model::from_named_ron("", &String::deserialize(from)?);
        Ok(Self(Arc::new(model.map_err(serde::de::Error::custom)?)))
    }
}

#[derive(Debug, Serialize, Deserialize, thiserror::Error)]
#[error(transparent)]
pub(crate) struct SentError(
    #[from]
    #[serde(with = "ErrorFields")]
    pub Error,
);

#[derive(Serialize, Deserialize)]
#[serde(remote = "Error")]
struct ErrorFields {
    #[serde(with = "Kind")]
    kind: ErrorKind,
    message: String,
    excerpt: Option<String>,
    likely_encoding: Option<Encoding>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "ErrorKind")]
enum Kind {
    Io,
    Encoding,
    Invalid,
    NewerVersion,
    NoInput,
    Limit,
    Cancelled,
}

/// For an `Option<Error>`.
pub(crate) mod optional_error {
    use super::*;

    pub(crate) fn serialize<S: Serializer>(
        error: &Option<Error>,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        error.clone().map(SentError).serialize(to)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Option<Error>, D::Error> {
        Ok(Option::deserialize(from)?.map(|SentError(error)| error))
    }
}
