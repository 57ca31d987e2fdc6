//! The two kinds of line: the header and a transition.

use crate::reduction::StateId;

/// The most states, and the most transitions, that a header may claim.
const MAX_CLAIM: u64 = 50_000_000;

/// A transition whose label is still text.
type Step<'a> = (StateId, &'a str, StateId);

pub(super) struct Header {
    pub initial: StateId,
    pub transition_count: usize,
    pub state_count: usize,
}

impl Header {
    pub fn parse(line: &str) -> Result<Header, String> {
        let numbers = || {
            let list = line.trim().strip_prefix("des")?.trim().strip_prefix('(')?;
            let mut fields = list.strip_suffix(')')?.splitn(3, ',').map(number);
            Some([fields.next()??, fields.next()??, fields.next()??])
        };
        let [initial, transitions, states] = numbers().ok_or_else(|| {
            let initial = line.split(['(', ',']).nth(1);
            malformed(initial, "expected the header `des (INITIAL, TRANSITIONS, STATES)`")
        })?;
        for (claim, what) in [(states, "states"), (transitions, "transitions")] {
            if claim > MAX_CLAIM {
                return Err(format!("the header claims more {what} than the limit of {MAX_CLAIM}"));
            }
        }
        let state_count = states as usize;
        let initial = state(initial, state_count, "initial")?;
        Ok(Header { initial, transition_count: transitions as usize, state_count })
    }
}

/// In place of a `state`, mCRL2 may write a distribution, such as `1 1/3 2`.
fn malformed(state: Option<&str>, expected: &'static str) -> &'static str {
    let second_word = state.and_then(|state| state.split_whitespace().nth(1));
    match second_word.and_then(|word| word.split_once('/')) {
        Some((above, below)) if number(above).and(number(below)).is_some() => {
            "this system has probabilities, which are not supported"
        }
        _ => expected,
    }
}

/// Decimal digits with any white space around them. Saturates.
fn number(text: &str) -> Option<u64> {
    let digits = text.trim();
    let valid = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    valid.then(|| digits.parse().unwrap_or(u64::MAX))
}

fn state(number: u64, state_count: usize, role: &str) -> Result<StateId, String> {
    match state_count.checked_sub(1) {
        Some(last) if number <= last as u64 => Ok(StateId::new(number as usize)),
        Some(last) => Err(format!("the {role} state is outside the header's states, 0 to {last}")),
        None => Err("the header declares no states".to_owned()),
    }
}

/// The format has no escapes: a label is all that stands between the first comma and the last.
pub(super) fn any_transition(line: &str, state_count: usize) -> Result<Step<'_>, String> {
    let fields = || {
        let (from, rest) = line.trim().strip_prefix('(')?.strip_suffix(')')?.split_once(',')?;
        let (label, to) = rest.rsplit_once(',')?;
        Some((number(from)?, label.trim(), number(to)?))
    };
    let (from, label, to) = fields().ok_or_else(|| {
        malformed(line.rsplit(',').next(), "expected a transition `(FROM, \"LABEL\", TO)`")
    })?;
    let label = match label.strip_prefix('"') {
        Some(open) => open.strip_suffix('"').ok_or("the label lacks its closing quote")?,
        None if label.is_empty() => return Err("the transition has no label".to_owned()),
        None => label,
    };
    Ok((state(from, state_count, "source")?, label, state(to, state_count, "target")?))
}

/// A shortcut for [`any_transition`] on the first line of `text`, if it is as tools write them.
/// Also gives the text after that line.
#[inline]
pub(super) fn usual_transition(text: &str, state_count: usize) -> Option<(Step<'_>, &str)> {
    let bytes = text.as_bytes().strip_prefix(b"(")?;
    let (from, bytes) = short_number(bytes)?;
    let bytes = after_comma(bytes)?;
    let quoted = bytes.strip_prefix(b"\"");
    let (label, length, bytes) = if let Some(label) = quoted {
        let length = label.iter().position(|&byte| byte == b'"' || byte < b' ')?;
        (label, length, label[length..].strip_prefix(b"\"")?)
    } else {
        let length = bytes.iter().position(|&byte| byte == b',' || !byte.is_ascii_graphic());
        (bytes, length.filter(|&length| length > 0)?, &bytes[length?..])
    };
    let (to, bytes) = short_number(after_comma(bytes)?)?;
    let ([b')', b'\n', rest @ ..] | [b')', b'\r', b'\n', rest @ ..]) = bytes else { return None };
    let start = text.len() - label.len();
    let step = (StateId::from_raw(from), text.get(start..start + length)?, StateId::from_raw(to));
    let rest = text.get(text.len() - rest.len()..)?;
    ((from.max(to) as usize) < state_count).then_some((step, rest))
}

/// Up to nine digits, which cannot overflow.
#[inline(always)]
fn short_number(bytes: &[u8]) -> Option<(u32, &[u8])> {
    let (mut value, mut length) = (0, 0);
    while length < 9 && bytes.get(length)?.is_ascii_digit() {
        value = value * 10 + u32::from(bytes[length] - b'0');
        length += 1;
    }
    (length > 0).then(|| (value, &bytes[length..]))
}

#[inline]
fn after_comma(bytes: &[u8]) -> Option<&[u8]> {
    let ([b',', b' ', rest @ ..] | [b',', rest @ ..]) = bytes else { return None };
    Some(rest)
}
