//! Copying and opening links, and the embedded form.

use super::*;
use crate::editor::links::remember_site;
use crate::model::link::{self, View};

const SITE: &str = "https://example.org/saedit/";

fn link_to(example: &str) -> String {
    let model = gallery::find(example).unwrap().model();
    link::write(&model, &SITE.parse().unwrap(), View::Editor).unwrap()
}

fn model_of(text: &str) -> Model {
    let fragment = link::fragment_of(text).unwrap();
    link::read(fragment).unwrap().unwrap()
}

impl Window {
    fn is_on(&self, example: &str) -> bool {
        self.model().title == gallery::find(example).unwrap().model().title
    }

    fn follow(&mut self, fragment: &str) {
        self.open_link(fragment);
        self.settle();
    }

    fn embedded(fragment: &str) -> Self {
        let mut window = Self::new();
        remember_site(&window.cx.egui, &SITE.parse().unwrap());
        window.harness.set_size(vec2(600.0, 350.0));
        window.embed();
        window.follow(fragment);
        window
    }

    fn shows_whole_model(&self) -> bool {
        let canvas = self.canvas();
        let shown = canvas.to_screen() * self.cx.scene().bounds();
        canvas.view.contains_rect(shown)
    }
}

#[test]
fn the_site_is_asked_for_once_and_the_link_holds_the_word() {
    let mut window = Window::new();
    window.try_word("aaabbb");
    window.choose("File", "Copy Link");
    window.enter("example.org");
    window.see("must start with https://");
    assert_eq!(window.clipboard, "");
    window.chord(CTRL, Key::A);
    window.enter(SITE);
    assert!(window.clipboard.starts_with(&format!("{SITE}#model=1.")));
    assert_eq!(model_of(&window.clipboard), window.model());

    window.choose("File", "Copy Embed Code");
    let start = format!("<iframe src=\"{SITE}?embed#model=1.");
    assert!(window.clipboard.starts_with(&start));
}

#[test]
fn a_link_opens_wherever_it_is_pasted() {
    let mut window = Window::new();
    assert_eq!(window.focused(), "Word to try");
    window.send([Event::Paste(link_to("copy"))]);
    assert!(window.is_on("copy") && !window.cx.document().is_unsaved());

    window.click_at(window.blank());
    window.send([Event::Paste(link_to("power"))]);
    assert!(window.is_on("power"));

    window.chord(CTRL, Key::N);
    window.send([Event::Paste(link_to("mirror"))]);
    assert!(window.is_on("mirror") && !window.has("Search the gallery"));

    window.choose("File", "Open Link…");
    window.enter(SITE);
    window.see("holds no model");
    window.enter("#example=abc-ll&word=aabbc");
    assert!(window.is_on("abc-ll"));
    assert_eq!(window.verdict(), "Rejected");
}

#[test]
fn a_link_never_replaces_unsaved_work() {
    let mut window = Window::new();
    window.select("g2");
    window.press(Key::Delete);
    let work = window.model();
    window.follow("#example=copy");
    window.see("The link opens in place of this model.");
    window.click("Cancel");
    assert_eq!(window.model(), work);

    window.follow("#model=1.AAEAabc");
    window.see("The link is cut off");
    window.click("Close");
    window.follow("#top");
    assert!(!window.has("Cancel") && window.model() == work);

    window.follow("#example=copy");
    window.click("Don't Save");
    assert!(window.is_on("copy"));
}

#[test]
fn a_link_waits_for_an_open_dialog() {
    let mut window = Window::new();
    window.press(Key::F1);
    window.follow("#example=copy");
    window.see("Shortcuts");
    assert!(!window.is_on("copy"));
    window.press(Key::Escape);
    assert!(window.is_on("copy"));
}

#[test]
fn the_embedded_form_changes_only_the_word() {
    let mut window = Window::embedded("#example=abc-ll");
    let model = window.model();
    assert!(!window.has("File") && !window.has("Search blocks"));
    assert_eq!(window.focused(), "");
    assert!(window.shows_whole_model());

    window.double_click(window.node("g1"));
    let before = window.node("g1");
    window.drag(before, before + vec2(200.0, 40.0));
    assert!(window.node("g1").x > before.x + 100.0);
    window.chord(CTRL, Key::A);
    window.press(Key::Delete);
    window.chord(CTRL, Key::N);
    window.send([Event::Paste("S -> a S | b".into())]);
    assert!(window.model() == model && !window.has("Search the gallery"));

    window.harness.set_size(vec2(420.0, 300.0));
    window.settle();
    assert!(window.shows_whole_model());

    assert_eq!(window.verdict(), "Accepted");
    window.fill("Word to try", "ba");
    assert_eq!(window.verdict(), "Rejected");
    assert!(!window.has("Find all errors"));
    assert_eq!(window.model(), model.with_word("ba".into()).unwrap());
}

#[test]
fn the_embedded_form_takes_lines_and_leads_to_the_editor() {
    let mut window = Window::embedded("#example=csv&word=a,b%0A1,2");
    window.click("Word to try");
    window.chord(CTRL, Key::End);
    window.press(Key::Enter);
    window.write("3,4");
    let input = window.cx.whole().input().unwrap();
    assert_eq!(input.block.text("text").as_str(), "a,b\n1,2\n3,4");
    assert!(window.canvas().view.height() > 220.0);

    let way_out = window.widgets().find(|it| name_of(it) == "Open in saedit");
    let way_out = way_out.unwrap().rect().center();
    window.point(way_out);
    for pressed in [true, false] {
        window.frame([Event::PointerButton {
            pos: window.pointer,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        }]);
    }
    let commands = &window.harness.output().platform_output.commands;
    let [egui::OutputCommand::OpenUrl(opened)] = &commands[..] else {
        panic!("{commands:?}");
    };
    assert!(opened.new_tab && opened.url.starts_with(&format!("{SITE}#")));
    assert_eq!(model_of(&opened.url), window.model());
}

#[test]
fn the_embedded_form_shows_a_bad_link_and_no_model() {
    let window = Window::embedded("#example=jsno");
    window.see("did you mean ‘json’?");
    assert!(!window.has("Word to try") && !window.has("Canvas"));
}
