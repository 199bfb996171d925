//! Grammar systems in the inspector and the debugger.

use egui::Key;

use super::Window;

#[test]
fn a_system_lists_its_words_up_to_a_length() {
    let mut window = Window::example("cd");
    window.select("g");
    window.tab_to("Step through it");
    window.press(Key::Tab);
    window.press(Key::Enter);
    window.see("31 words.");
    window.tab_to("Length of the words");
    window.enter("2");
    window.see("3 words.");
}

#[test]
fn the_debugger_steps_through_a_derivation() {
    let mut window = Window::example("cd");
    window.try_word("aa");
    window.select("g");
    window.click("Step through it");
    window.see("step 1 of 7");
    window.click("Last step");
    window.see("the turn ends");
}
