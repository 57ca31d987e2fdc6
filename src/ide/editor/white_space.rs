//! Turns changes to tokens into edits that leave no spare space, join no words, and let no `///`
//! comment document a declaration that it was not written for.

use crate::analysis::Module;
use crate::syntax::{TextEdit, TextRange, TextSize};
use crate::text::{is_blank, is_line_break, is_space, leading_line_break, trailing_line_break};

pub(super) struct Change {
    pub edit: TextEdit,
    /// Whether `///` comments above this deletion lose their declaration. A blank line then keeps
    /// them from the next one.
    pub orphans_comments: bool,
}

impl Change {
    /// Extends this change over `next` if both are deletions with only spaces between them.
    pub fn absorb(&mut self, next: &Change, text: &str) -> bool {
        let (range, next_range) = (self.edit.range, next.edit.range);
        let joins = self.edit.text.is_empty()
            && next.edit.text.is_empty()
            && range.end() <= next_range.start()
            && text[TextRange::new(range.end(), next_range.start())].chars().all(is_blank);
        if joins {
            self.edit.range = range.cover(next_range);
            self.orphans_comments |= next.orphans_comments;
        }
        joins
    }
}

pub(super) fn edits(module: &Module, text: &str, mut changes: Vec<Change>) -> Vec<TextEdit> {
    changes.sort_by_key(|change| (change.edit.range.start(), change.edit.range.end()));
    changes.dedup_by(|next, last| last.absorb(next, text));

    let mut edits: Vec<TextEdit> = Vec::new();
    let mut changes = changes.into_iter().peekable();
    while let Some(Change { edit, orphans_comments }) = changes.next() {
        if !edit.text.is_empty() {
            append(&mut edits, edit);
            continue;
        }
        let start = edits.last().map_or(TextSize::new(0), |last| last.range.end());
        let end = changes.peek().map_or(TextSize::of(text), |next| next.edit.range.start());
        let deletion = Deletion::new(text, edit.range, TextRange::new(start, end));
        deletion.widen(module, orphans_comments, |edit| append(&mut edits, edit));
    }
    let mut edits = without_spare_blank_lines(text, edits);
    edits.iter_mut().for_each(|edit| keep_words_apart(text, edit));
    edits
}

fn without_spare_blank_lines(text: &str, edits: Vec<TextEdit>) -> Vec<TextEdit> {
    let mut result: Vec<TextEdit> = Vec::with_capacity(edits.len());
    let mut edits = edits.into_iter().peekable();
    while let Some(edit) = edits.next() {
        append(&mut result, edit);
        if let Some((last, earlier)) = result.split_last_mut() {
            let start = earlier.last().map_or(TextSize::new(0), |edit| edit.range.end());
            let end = edits.peek().map_or(TextSize::of(text), |next| next.range.start());
            drop_spare_blank_line(text, last, TextRange::new(start, end));
        }
    }
    result
}

fn append(edits: &mut Vec<TextEdit>, edit: TextEdit) {
    match edits.last_mut() {
        Some(last) if last.range.end() == edit.range.start() => {
            last.range = last.range.cover(edit.range);
            separate(&mut last.text, &edit.text);
            last.text += &edit.text;
        }
        _ => edits.push(edit),
    }
}

struct Deletion<'a> {
    text: &'a str,
    range: TextRange,
    /// With the spaces on both sides that no other change touches.
    padded: TextRange,
    /// What follows `padded`, up to the next change.
    after: &'a str,
}

impl<'a> Deletion<'a> {
    fn new(text: &'a str, range: TextRange, free: TextRange) -> Self {
        let before = text[TextRange::new(free.start(), range.start())].trim_end_matches(is_blank);
        let after = text[TextRange::new(range.end(), free.end())].trim_start_matches(is_blank);
        let padded =
            TextRange::new(free.start() + TextSize::of(before), free.end() - TextSize::of(after));
        Deletion { text, range, padded, after }
    }

    /// Takes the space or the line that the deletion leaves useless with it.
    fn widen(&self, module: &Module, orphans_comments: bool, mut emit: impl FnMut(TextEdit)) {
        let Deletion { text, range, padded, after } = *self;
        let starts_line = starts_line(text, padded.start());
        if let Some(line_break) = leading_line_break(after) {
            let next_line = padded.end() + TextSize::of(line_break);
            let stays = orphans_comments && blank_line(&text[next_line.into()..]).is_none();
            let end = if starts_line && !stays { next_line } else { padded.end() };
            return emit(TextEdit::delete(TextRange::new(padded.start(), end)));
        }
        let keeps_left_space = starts_line
            || text[range].ends_with([',', '('])
            || text[..range.start().into()].ends_with('(');
        let line_break = || module.line_break_at(range.end());
        if starts_line && orphans_comments {
            emit(TextEdit::insert(padded.start(), line_break()));
        }
        emit(TextEdit::delete(if keeps_left_space {
            TextRange::new(range.start(), padded.end())
        } else {
            TextRange::new(padded.start(), range.end())
        }));
        // A `///` comment that ended the line now has it alone, and would document the next.
        if starts_line && after.starts_with("///") {
            let length = after.find(is_line_break).unwrap_or(after.len());
            emit(TextEdit::insert(padded.end() + TextSize::of(&after[..length]), line_break()));
        }
    }
}

/// When a whole paragraph goes, so does one of the blank lines around it, if that lies in `free`.
fn drop_spare_blank_line(text: &str, edit: &mut TextEdit, free: TextRange) {
    let (start, end) = (edit.range.start(), edit.range.end());
    if !edit.text.is_empty() || !starts_line(text, start) || !starts_line(text, end) {
        return;
    }
    let before = &text[TextRange::new(free.start(), start)];
    let last_line = trailing_line_break(before).and_then(|end| before.strip_suffix(end));
    let last_line = last_line.map(|line| line.trim_end_matches(is_blank));
    let blank_above = last_line.filter(|above| above.ends_with(is_line_break));
    let starts_text = start == TextSize::new(0);
    let rest = text[end.into()..].trim_start_matches(is_blank);
    match (blank_above, blank_line(&text[TextRange::new(end, free.end())])) {
        (above, Some(length)) if above.is_some() || starts_text => {
            edit.range = TextRange::new(start, end + length);
        }
        (Some(above), None) if rest.is_empty() || rest.starts_with('}') => {
            edit.range = TextRange::new(free.start() + TextSize::of(above), end);
        }
        _ => {}
    }
}

/// `A->"B"C->D` needs no spaces until an edit takes the quotes away.
fn keep_words_apart(text: &str, edit: &mut TextEdit) {
    let (before, after) = (&text[..edit.range.start().into()], &text[edit.range.end().into()..]);
    if edit.text.is_empty() {
        if would_join(before, after) {
            edit.text.push(' ');
        }
        return;
    }
    if would_join(before, &edit.text) {
        edit.text.insert(0, ' ');
    }
    separate(&mut edit.text, after);
}

/// The length of the blank line that `text` starts with.
fn blank_line(text: &str) -> Option<TextSize> {
    let rest = text.trim_start_matches(is_blank);
    Some(TextSize::of(text) - TextSize::of(rest) + TextSize::of(leading_line_break(rest)?))
}

fn starts_line(text: &str, offset: TextSize) -> bool {
    text[..offset.into()].chars().next_back().is_none_or(is_line_break)
}

fn would_join(left: &str, right: &str) -> bool {
    let is_in_word = |char: char| !is_space(char) && !"{}(),:;\"->/".contains(char);
    left.ends_with(is_in_word) && right.starts_with(is_in_word)
}

fn separate(left: &mut String, right: &str) {
    if would_join(left, right) {
        left.push(' ');
    }
}
