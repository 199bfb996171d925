//! From nothing to a verdict: templates, the gallery, and pasting.

use super::*;
use crate::editor::starters;
use crate::editor::tab::Tab;

fn start_view() -> Window {
    let mut window = Window::new();
    window.chord(CTRL, Key::N);
    window
}

fn paste(window: &mut Window, text: &str) {
    window.send([Event::Paste(text.into())]);
}

#[test]
fn every_template_runs_at_once_with_its_tab_open() {
    let mut window = Window::new();
    let templates = || starters::all().iter().filter(|it| it.tab.is_some());
    assert_eq!(templates().count(), 5);
    for template in templates() {
        window.chord(CTRL, Key::N);
        window.click(&template.title);
        assert_eq!(window.verdict(), "Accepted", "{}", template.title);
        let tab = template.tab.clone().unwrap();
        assert!(tab.part.is_in(window.block(&tab.node).def));
        assert_eq!(window.cx.tabs_in_view.len(), 2);
        assert!(window.cx.tabs_in_view.contains(&Tab::Node(tab)));
        assert_eq!(
            looks::overlap(window.cx.scene()),
            None,
            "{}",
            template.title
        );
        window.write("z");
        assert_eq!(window.verdict(), "Rejected", "{}", template.title);
    }
}

#[test]
fn titles_tell_the_starters_apart() {
    let titles: std::collections::HashSet<_> = starters::all().iter().map(|it| &it.title).collect();
    assert_eq!(titles.len(), starters::all().len());
}

#[test]
fn the_gallery_is_searched_and_walked_by_keyboard() {
    let mut window = start_view();
    assert_eq!(window.focused(), "Search the gallery");
    window.press(Key::ArrowDown);
    window.press(Key::ArrowRight);
    window.see(&gallery::EXAMPLES[1].model().description);
    window.press(Key::Enter);
    assert_eq!(window.model().title, gallery::EXAMPLES[1].model().title);

    window.chord(CTRL, Key::N);
    window.enter("zebra");
    window.see("No template or example");
    window.chord(CTRL, Key::A);
    window.write("PALINDROMES cyk");
    assert!(!window.has("A grammar"));
    window.press(Key::Enter);
    assert_eq!(window.model().title, "Palindromes, by CYK");
}

#[test]
fn examples_are_found_by_what_people_type() {
    for (search, title) in [
        ("cfg", "A grammar"),
        ("nfa", "An automaton"),
        ("regex", "A regular expression"),
        ("yacc", "Arithmetic by precedence (LR)"),
        ("lalr", "Arithmetic by precedence (LR)"),
        ("turing", "A Turing machine"),
        ("pda", "A pushdown automaton"),
        ("csv", "CSV"),
        ("a^n b^n c^n", "aⁿbⁿcⁿ"),
        ("left recursion", "Making a grammar LL(1)"),
    ] {
        let best = starters::found(search).first().map(|it| &*it.title);
        assert_eq!(best, Some(title), "{search}");
    }
}

#[test]
fn a_topic_is_jumped_to_and_a_block_leads_to_its_example() {
    let mut window = start_view();
    window.click("Data formats");
    assert!((0.0..400.0).contains(&window.place("CSV").y));
    window.press(Key::Enter);
    assert_eq!(window.model().title, "CSV");

    window.clicks(window.place("Add CYK Parser"), PointerButton::Secondary, 1);
    window.click("Open an Example");
    assert_eq!(window.model().title, "Palindromes, by CYK");

    let mut window = Window::new();
    window.select("g1");
    window.click("Example");
    assert_eq!(window.model().title, "aⁿbⁿcⁿ");
}

#[test]
fn the_last_example_is_reached_and_only_tiles_in_view_are_painted() {
    let mut window = start_view();
    let last = &starters::all().last().unwrap().title;
    let is_painted = |window: &Window| {
        window
            .texts()
            .iter()
            .any(|text| text.len() > 12 && last.starts_with(text.trim_end_matches('…')))
    };
    assert!(window.has(last) && !is_painted(&window));
    for _ in starters::all() {
        window.press(Key::ArrowRight);
    }
    assert!((0.0..800.0).contains(&window.place(last).y));
}

#[test]
fn the_open_model_is_untouched_until_something_is_chosen() {
    let mut window = Window::new();
    window.select("g2");
    window.chord(CTRL, Key::N);
    window.press(Key::Delete);
    window.press(Key::Escape);
    assert!(window.model() == system("", "") && !window.has("Search the gallery"));
    window.chord(CTRL, Key::N);
    window.click("Close");
    assert!(!window.has("Search the gallery"));
}

#[test]
fn a_paste_on_the_start_view_is_a_model_that_runs() {
    for (text, title) in [
        ("S => aSb\nS => c", "Pasted grammar"),
        ("(0+1)*1", "Pasted regular expression"),
        ("δ(p, a) = q\nF = {q}", "Pasted automaton"),
        (gallery::find("json").unwrap().text, "JSON"),
    ] {
        let mut window = start_view();
        paste(&mut window, text);
        let model = window.model();
        assert_eq!((&*model.title, &*window.verdict()), (title, "Accepted"));
        assert!(
            model
                .notes
                .iter()
                .all(|note| !note.text.contains("pasted text"))
        );
        assert!(!window.has("Search the gallery"));
    }
}

#[test]
fn a_grammar_that_is_pasted_into_the_word_is_asked_about() {
    let rules = "S -> a S\nS -> b";
    let mut window = Window::new();
    paste(&mut window, "(a+b)*c");
    assert_eq!(**window.block("input").text("text"), *"(a+b)*c");
    paste(&mut window, rules);
    window.click("Use as the Word");
    assert_eq!(**window.block("input").text("text"), *rules);

    let mut window = Window::new();
    window.write("ab");
    window.select("g2");
    window.press(Key::Delete);
    window.chord(CTRL, Key::I);
    paste(&mut window, rules);
    window.press(Key::Enter);
    window.see("What you pasted");
    window.click("Don't Save");
    assert_eq!(**window.block("G").text("rules"), *rules);
}
