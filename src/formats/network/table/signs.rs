//! The ways to spell a sign.

use unicode_normalization::UnicodeNormalization;

use crate::formats::ImportError;
use crate::formats::notes::quoted;
use crate::formats::options::Sign;

const ACTIVATES: &str = "+ -> → positive pos activation activates activate activator activating \
                         induction induces stimulation stimulates stimulate promotes up \
                         upregulates upregulation up-regulation increases";
const REPRESSES: &str = "- -| ⊣ negative neg repression represses repress repressor repressing \
                         inhibition inhibits inhibit inhibitor inhibiting suppression suppresses \
                         down downregulates downregulation down-regulation decreases";
const DUAL: &str = "+- -+ +/- -/+ ± dual both";
const UNKNOWN: &str = "unknown ? -? -?? +? na n/a none unsigned undefined";

/// The usual spellings, and those of `--sign`, which come first.
#[derive(Default)]
pub(super) struct Signs {
    given: Vec<(String, Sign)>,
}

impl Signs {
    pub fn new(meanings: &[(String, Sign)]) -> Result<Signs, ImportError> {
        let mut given = Vec::new();
        for (value, sign) in meanings {
            let plain = plain(value);
            if given.iter().any(|(other, meaning)| *other == plain && meaning != sign) {
                let message = format!("`--sign` gives {} two meanings", quoted(value));
                return Err(ImportError::wrong_call(message));
            }
            given.push((plain, *sign));
        }
        Ok(Signs { given })
    }

    pub fn parse(&self, field: &str) -> Option<Sign> {
        let field = plain(field);
        if let Some(&(_, sign)) = self.given.iter().find(|(value, _)| *value == field) {
            return Some(sign);
        }
        // SIGNOR goes on to say how, as in `down-regulates quantity by repression`.
        match field.split(' ').next() {
            Some("up-regulates") => Some(Sign::Activates),
            Some("down-regulates") => Some(Sign::Represses),
            _ if field == "1" || is_among(&field, ACTIVATES) => Some(Sign::Activates),
            _ if field == "-1" || is_among(&field, REPRESSES) => Some(Sign::Represses),
            _ => is_among(&field, DUAL).then_some(Sign::Dual),
        }
    }

    /// Whether it is a sign, or says that the sign is not known.
    pub fn fits(&self, field: &str) -> bool {
        self.parse(field).is_some() || is_unknown(field)
    }
}

pub(super) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|it| it == word)
}

/// In lower case, and with one spelling for each number.
fn plain(field: &str) -> String {
    // A spreadsheet puts `'` before a sign to keep it from starting a formula.
    let field: String = field.trim_start_matches('\'').nfkc().collect();
    let field = field.replace(['−', '–'], "-").to_lowercase();
    number(&field).map_or(field, |number| number.to_string())
}

/// Also with a decimal comma. `Nan` and `Inf` are genes.
pub(super) fn number(field: &str) -> Option<f64> {
    field.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

pub(super) fn truth(field: &str) -> Option<bool> {
    match plain(field).as_str() {
        "1" | "true" | "t" | "yes" => Some(true),
        "0" | "false" | "f" | "no" | "" => Some(false),
        _ => None,
    }
}

pub(super) fn is_arrow(field: &str) -> bool {
    is_among(field, "-> -| → ⊣")
}

pub(super) fn is_one(field: &str) -> bool {
    plain(field) == "1"
}

pub(super) fn is_unknown(field: &str) -> bool {
    is_among(&plain(field), UNKNOWN)
}
