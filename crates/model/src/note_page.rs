//! Where a page of notes ends. The server and the browser must agree on it.

use super::Note;

impl Note {
    pub const PER_PAGE: usize = 100;
    pub const PAGE_BYTES: usize = 64 * 1024;

    /// How many of these make a page. The note that fills it is still on it.
    fn page_length(notes: &[Self]) -> usize {
        let mut bytes = 0;
        let has_room = |note: &&Self| {
            let has_room = bytes < Self::PAGE_BYTES;
            bytes += note.text.len();
            has_room
        };
        notes
            .iter()
            .take(Self::PER_PAGE)
            .take_while(has_room)
            .count()
    }

    /// Drops the notes beyond the first page. If there were any, returns the next page's cursor.
    pub fn cut_to_page(notes: &mut Vec<Self>) -> Option<String> {
        let length = Self::page_length(notes);
        let has_more = notes.len() > length;
        notes.truncate(length);
        notes
            .last()
            .filter(|_| has_more)
            .map(|note| note.id.to_string())
    }
}
