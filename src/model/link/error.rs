//! Why a link cannot be read or made.

use super::site::BadSite;
use crate::limits;
use crate::model::gallery::NoExample;
use crate::model::{Error, ErrorKind, NoInput, Refusal};
use crate::text::{grouped, quoted};

#[derive(Debug, thiserror::Error)]
pub(crate) enum LinkError {
    #[error(
        "this address holds no model, and saedit fetches nothing. A link to a model has #model= or #example= in it"
    )]
    Foreign,
    #[error(transparent)]
    Site(#[from] BadSite),
    #[error("the link is cut off before its model begins; copy the whole link again")]
    Empty,
    #[error(
        "the link is cut off: it has {} of its model's {} characters. Copy the whole link again, or ask for the model's file",
        grouped(*.found as u64),
        grouped(*.wanted as u64)
    )]
    CutOff { found: usize, wanted: usize },
    #[error(
        "the link is damaged: some of its characters were changed on the way. Copy it again, or ask for the model's file"
    )]
    Corrupt,
    #[error("the link is of version {}, which only a newer saedit reads", quoted(.0))]
    Newer(String),
    #[error(
        "the link is longer than the limit of {} bytes; ask for the model's file instead",
        grouped(limits::LINK_BYTES as u64)
    )]
    TooLong,
    #[error(
        "the link's model unpacks to more than the limit of {} bytes; ask for its file instead",
        grouped(limits::LINK_MODEL_BYTES as u64)
    )]
    TooLarge,
    #[error(
        "this model is too large for a link: {what} would have {} bytes, and the limit is {}. Shorten its word and its word lists, or send its file instead",
        grouped(*.size as u64),
        grouped(*.limit as u64)
    )]
    DoesNotFit {
        what: &'static str,
        size: usize,
        limit: usize,
    },
    #[error("the link's model cannot be opened: {0}")]
    Model(Error),
    #[error(transparent)]
    NoExample(#[from] NoExample),
    #[error("the link's word is not percent-encoded UTF-8")]
    WordIsNoText,
    #[error("the word has no place: {0}")]
    NoInput(#[from] NoInput),
    #[error("the word is refused: {0}")]
    Refused(#[from] Refusal),
}

impl From<LinkError> for Error {
    fn from(error: LinkError) -> Self {
        let kind = match &error {
            LinkError::Newer(_) => ErrorKind::NewerVersion,
            LinkError::TooLong | LinkError::TooLarge | LinkError::DoesNotFit { .. } => {
                ErrorKind::Limit
            }
            LinkError::Model(cause) => cause.kind(),
            LinkError::NoInput(_) => ErrorKind::NoInput,
            _ => ErrorKind::Invalid,
        };
        Self::of(kind, error)
    }
}
