//! Values as bytes, for another instance of this same program. In a browser, the page and its workers share no memory.
//!
//! This is no stored format, and nothing that a stranger wrote is read by it. The modules here are for `#[serde(with)]`.

use std::any::Any;
use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// What one message has met so far.
#[derive(Default)]
struct Session {
    /// The number of each shared value that has been written, by its address.
    written: HashMap<usize, usize>,
    read: Vec<Arc<dyn Any + Send + Sync>>,
    helpers: Vec<Box<dyn Any>>,
}

thread_local! {
    static SESSION: RefCell<Session> = RefCell::default();
}

#[cfg(any(test, target_family = "wasm"))]
pub(crate) fn pack(value: &impl Serialize) -> Vec<u8> {
    let packed = postcard::to_allocvec(value);
    SESSION.take();
    packed.expect("all that is sent has a known length")
}

/// `helpers` are for the types that cannot be made from their bytes alone.
#[cfg(any(test, target_family = "wasm"))]
pub(crate) fn unpack<T: DeserializeOwned>(
    bytes: &[u8],
    helpers: Vec<Box<dyn Any>>,
) -> postcard::Result<T> {
    SESSION.with_borrow_mut(|session| session.helpers = helpers);
    let unpacked = postcard::from_bytes(bytes);
    SESSION.take();
    unpacked
}

/// The one of this type that `unpack` was given.
pub(crate) fn helper<T: Copy + 'static>() -> Option<T> {
    SESSION.with_borrow(|session| {
        session
            .helpers
            .iter()
            .find_map(|it| it.downcast_ref().copied())
    })
}

/// A value that arrives as one allocation, however often a message holds it.
pub(crate) trait Shareable: Serialize + DeserializeOwned + Send + Sync + 'static {}

impl<T: Serialize + DeserializeOwned + Send + Sync + 'static> Shareable for T {}

#[derive(Serialize, Deserialize)]
enum Mention<T> {
    First(T),
    Again(usize),
}

struct Shared<T>(Arc<T>);

impl<T: Shareable> Serialize for Shared<T> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let address = Arc::as_ptr(&self.0).addr();
        let known = SESSION.with_borrow(|session| session.written.get(&address).copied());
        if let Some(number) = known {
            return Mention::<&T>::Again(number).serialize(to);
        }
        // On both sides, a value gets its number after those within it.
        let done = Mention::First(&*self.0).serialize(to);
        SESSION.with_borrow_mut(|session| session.written.insert(address, session.written.len()));
        done
    }
}

impl<'de, T: Shareable> Deserialize<'de> for Shared<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let mention = Mention::<T>::deserialize(from)?;
        let value = SESSION.with_borrow_mut(|session| match mention {
            Mention::First(value) => {
                let value = Arc::new(value);
                session.read.push(value.clone());
                Some(value)
            }
            Mention::Again(number) => session.read.get(number)?.clone().downcast().ok(),
        });
        value
            .map(Self)
            .ok_or_else(|| D::Error::custom("it mentions what it has not sent"))
    }
}

/// For an `Arc<T>`.
pub(crate) mod shared {
    use super::*;

    pub(crate) fn serialize<T: Shareable, S: Serializer>(
        value: &Arc<T>,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        Shared(value.clone()).serialize(to)
    }

    pub(crate) fn deserialize<'de, T: Shareable, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Arc<T>, D::Error> {
        Shared::deserialize(from).map(|Shared(value)| value)
    }
}

/// For an `Option<Arc<T>>`.
pub(crate) mod shared_option {
    use super::*;

    pub(crate) fn serialize<T: Shareable, S: Serializer>(
        value: &Option<Arc<T>>,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        value.clone().map(Shared).serialize(to)
    }

    pub(crate) fn deserialize<'de, T: Shareable, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Option<Arc<T>>, D::Error> {
        Ok(Option::deserialize(from)?.map(|Shared(value)| value))
    }
}

/// For an `IndexVec` of `Arc<T>`.
pub(crate) mod shared_list {
    use index_vec::{Idx, IndexVec};

    use super::*;

    pub(crate) fn serialize<I: Idx, T: Shareable, S: Serializer>(
        list: &IndexVec<I, Arc<T>>,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        to.collect_seq(list.iter().cloned().map(Shared))
    }

    pub(crate) fn deserialize<'de, I: Idx, T: Shareable, D: Deserializer<'de>>(
        from: D,
    ) -> Result<IndexVec<I, Arc<T>>, D::Error> {
        let list = Vec::<Shared<T>>::deserialize(from)?;
        Ok(list.into_iter().map(|Shared(value)| value).collect())
    }
}

/// For a `OnceLock<T>` whose value cannot be worked out again.
pub(crate) mod once {
    use super::*;

    pub(crate) fn serialize<T: Serialize, S: Serializer>(
        value: &OnceLock<T>,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        value.get().serialize(to)
    }

    pub(crate) fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        from: D,
    ) -> Result<OnceLock<T>, D::Error> {
        Ok(Option::<T>::deserialize(from)?.map_or_else(OnceLock::new, OnceLock::from))
    }
}

/// A text of the program's own. Under this name, serde does not try to borrow it from the message.
pub(crate) type Constant = &'static str;

/// The text, kept for good. There are only so many constants, and each is kept once.
pub(crate) fn kept(text: String) -> Constant {
    static KEPT: LazyLock<Mutex<HashSet<Constant>>> = LazyLock::new(Mutex::default);
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let text = kept.get(&*text).copied().unwrap_or_else(|| text.leak());
    kept.insert(text);
    text
}

/// For a [`Constant`].
pub(crate) mod constant {
    use super::*;

    pub(crate) fn serialize<S: Serializer>(text: &Constant, to: S) -> Result<S::Ok, S::Error> {
        text.serialize(to)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Constant, D::Error> {
        String::deserialize(from).map(kept)
    }
}

/// For a list of values, each after the name of a parameter.
pub(crate) mod by_name {
    use super::*;

    pub(crate) fn serialize<T: Serialize, S: Serializer>(
        list: &[(Constant, T)],
        to: S,
    ) -> Result<S::Ok, S::Error> {
        list.serialize(to)
    }

    pub(crate) fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Vec<(Constant, T)>, D::Error> {
        let list = Vec::<(String, T)>::deserialize(from)?.into_iter();
        Ok(list.map(|(name, value)| (kept(name), value)).collect())
    }
}

/// For a list of JSON values, which a format that does not describe itself cannot hold as they are.
pub(crate) mod json_list {
    use super::*;

    type List = Option<Vec<serde_json::Value>>;

    pub(crate) fn serialize<S: Serializer>(list: &List, to: S) -> Result<S::Ok, S::Error> {
        serde_json::json!(list).to_string().serialize(to)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<List, D::Error> {
        serde_json::from_str(&String::deserialize(from)?).map_err(D::Error::custom)
    }
}
