//! The address of a site that has the editor.

use std::fmt;
use std::str::FromStr;

const EMBED: &str = "embed";

/// Whether this `key` or `key=value` of an address's query asks for the embedded form.
pub(crate) fn is_embed(pair: &str) -> bool {
    pair.split('=').next() == Some(EMBED)
}

/// What a link shows.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum View {
    Editor,
    /// Only the canvas, the word and the verdict.
    Embedded,
}

/// An address with no fragment, and with no `embed` in its query.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Site {
    page: String,
    query: Vec<String>,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum BadSite {
    #[error("the site's address must start with https:// or http://")]
    Scheme,
    #[error("the site's address has no host, or its port is not a number up to 65,535")]
    Host,
    #[error("the site's address has a user's name or a password, which every link would give away")]
    Credentials,
    #[error("the site's address cannot hold {0:?}; write it percent-encoded")]
    Character(char),
}

/// What follows `http://` or `https://`.
fn after_scheme(text: &str) -> Option<&str> {
    ["http://", "https://"].into_iter().find_map(|scheme| {
        let (start, rest) = text.split_at_checked(scheme.len())?;
        start.eq_ignore_ascii_case(scheme).then_some(rest)
    })
}

/// Whether the text starts as a web address does.
pub(crate) fn is_address(text: &str) -> bool {
    after_scheme(text).is_some()
}

impl FromStr for Site {
    type Err = BadSite;

    fn from_str(text: &str) -> Result<Self, BadSite> {
        let address = text.trim().split('#').next().unwrap_or_default();
        let (page, query) = address.split_once('?').unwrap_or((address, ""));
        let rest = after_scheme(page).ok_or(BadSite::Scheme)?;
        let ends_a_link = |c: &char| c.is_whitespace() || c.is_control() || "\"<>".contains(*c);
        if let Some(c) = address.chars().find(ends_a_link) {
            return Err(BadSite::Character(c));
        }
        check_authority(rest.split('/').next().unwrap_or_default())?;
        let root = if rest.contains('/') { "" } else { "/" };
        let is_kept = |pair: &&str| !pair.is_empty() && !is_embed(pair);
        Ok(Self {
            page: format!("{page}{root}"),
            query: query.split('&').filter(is_kept).map(String::from).collect(),
        })
    }
}

fn check_authority(authority: &str) -> Result<(), BadSite> {
    if authority.contains('@') {
        return Err(BadSite::Credentials);
    }
    // The colons of an IPv6 address are within its brackets.
    let (host, port) = match authority.rsplit_once(':') {
        Some(parts) if !authority.ends_with(']') => parts,
        _ => (authority, "80"),
    };
    if host.contains(char::is_alphanumeric) && port.parse::<u16>().is_ok() {
        Ok(())
    } else {
        Err(BadSite::Host)
    }
}

impl Site {
    pub(super) fn address(&self, view: View) -> String {
        let mut query = self.query.clone();
        if view == View::Embedded {
            query.push(EMBED.into());
        }
        if query.is_empty() {
            self.page.clone()
        } else {
            format!("{}?{}", self.page, query.join("&"))
        }
    }
}

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.address(View::Editor))
    }
}
