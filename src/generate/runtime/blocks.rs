//! A file, a block at a time, so that checking it takes little memory and few page faults.

struct FileBlocks {
    file: File,
    buffer: Vec<u8>,
    /// The length of the last block. After it, up to `filled`, are bytes that wait for the next read.
    given: usize,
    filled: usize,
    is_first: bool,
}

impl FileBlocks {
    const SIZE: usize = 128 << 10;

    fn new(file: File) -> Self {
        Self {
            file,
            buffer: vec![0; Self::SIZE],
            given: 0,
            filled: 0,
            is_first: true,
        }
    }

    /// Fills the buffer, and gives whether the file has ended.
    fn fill(&mut self) -> Option<bool> {
        // A token that is longer than a block is read again each time, so the room for it doubles.
        if self.filled > self.buffer.len() / 2 {
            self.buffer.resize(self.buffer.len() * 2, 0);
        }
        while self.filled < self.buffer.len() {
            match self.file.read(&mut self.buffer[self.filled..]).ok()? {
                0 => return Some(true),
                length => self.filled += length,
            }
        }
        Some(false)
    }

    fn remove(&mut self, range: Range<usize>) {
        self.buffer.copy_within(range.end..self.filled, range.start);
        self.filled -= range.len();
    }

    /// Makes text of the bytes up to `end`, and gives where they then end. It gives up on accents to compose.
    fn decode(&mut self, end: usize) -> Option<usize> {
        let bytes = &mut self.buffer[self.given..end];
        let highest = bytes.iter().copied().fold(0, u8::max);
        let has_accent = !IS_EXACT && highest >= 0xcc && has_byte(bytes, 0xcc, 0xfe);
        if has_accent || (highest >= 0x80 && !is_utf8(bytes)) {
            return None;
        }
        if IS_EXACT || !has_byte(bytes, b'\r', 0xff) {
            return Some(end);
        }
        let new_end = self.given + unify_line_ends(bytes);
        self.remove(new_end..end);
        Some(new_end)
    }
}

impl Blocks for FileBlocks {
    fn next_block(&mut self, used: usize) -> Option<Block<'_>> {
        let dropped = used.saturating_sub(1);
        self.remove(0..dropped);
        self.given -= dropped;
        let is_last = self.fill()?;
        if std::mem::take(&mut self.is_first) && self.buffer.starts_with(UTF8_MARK) {
            self.remove(0..UTF8_MARK.len());
        }
        let mut end = self.filled;
        if !is_last {
            // The last character may be cut, or be half of a line end, so it waits.
            let mut last_few = end - 4..end;
            end = last_few.rfind(|&at| !is_continuation(self.buffer[at]))?;
            end -= usize::from(self.buffer[end - 1..=end] == *b"\r\n");
        }
        self.given = self.decode(end)?;
        Some(Block {
            text: &self.buffer[..self.given],
            start: used - dropped,
            is_last,
        })
    }
}
