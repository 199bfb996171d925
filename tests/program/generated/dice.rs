//! Seeded choices, and words to try.

/// SplitMix64.
pub(super) struct Dice(pub u64);

impl Dice {
    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub(super) fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub(super) fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// One of the seeds, with a stretch or two dropped, doubled, or replaced by a part of another.
    pub(super) fn mutant(&mut self, seeds: &[String]) -> String {
        let mut word: Vec<char> = self.pick(seeds).chars().collect();
        for _ in 0..self.pick(&[1, 1, 1, 2, 3]) {
            let place = self.stretch(word.len());
            let other: Vec<char> = self.pick(seeds).chars().collect();
            let new = match self.below(8) {
                0 | 1 => Vec::new(),
                2 | 3 => word[place.clone()].repeat(2),
                4 => vec![self.pick(&[' ', '\n', '\r', '$', '"', '\0', 'é', '𝒜'])],
                _ => other[self.stretch(other.len())].to_vec(),
            };
            word.splice(place, new);
        }
        word.into_iter().collect()
    }

    fn stretch(&mut self, length: usize) -> std::ops::Range<usize> {
        let start = self.below(length + 1);
        start..length.min(start + self.pick(&[0, 1, 1, 1, 2, 3, 8]))
    }
}

/// Every word of up to `length` letters, shortest first.
pub(super) fn all_words(alphabet: &str, length: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut longest = 0..1;
    for _ in 0..length {
        for index in longest.clone() {
            for letter in alphabet.chars() {
                words.push(format!("{}{letter}", words[index]));
            }
        }
        longest = longest.end..words.len();
    }
    words
}
