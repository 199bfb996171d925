//! The site that links lead to.

use crate::editor::platform::address;
use crate::model::link::Site;

/// In egui's memory, which is kept from one run to the next.
const KEY: &str = "site for links";

/// In a browser the page itself, and otherwise what the user has said.
pub(super) fn known(egui: &egui::Context) -> Option<Site> {
    let own = address::of_page().and_then(|address| address.parse().ok());
    own.or_else(|| {
        let said: String = egui.data_mut(|data| data.get_persisted(KEY.into()))?;
        said.parse().ok()
    })
}

pub(crate) fn remember(egui: &egui::Context, site: &Site) {
    egui.data_mut(|data| data.insert_persisted(KEY.into(), site.to_string()));
}
