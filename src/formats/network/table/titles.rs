//! What the titles of columns mean, and which column a flag names.

use super::signs::is_among;

/// In lower case, and with letters only. Of two columns, the earlier word wins.
const REGULATOR: &str = "regulatorgenename regulatorname sourcename tfname sourcegenesymbol \
                         regulator regulators tf transcriptionfactor regulatorsymbol tfsymbol \
                         source sourcegene sourcenode regulatedby from";
const TARGET: &str = "targetname regulatedname targetgenesymbol target targets targetgene \
                      targetnode regulated regulatedgene regulatedgenename targetsymbol to gene";
/// Titles that say which is which only by their order.
const PAIRS: [[&str; 2]; 8] = [
    ["from", "to"],
    ["entitya", "entityb"],
    ["gene1", "gene2"],
    ["genea", "geneb"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["protein1", "protein2"],
    ["proteina", "proteinb"],
];
const SIGN: &str = "sign effect mode mor type regulation interaction function direction relation \
                    modeofregulation regulationtype interactiontype edgetype regulatoryeffect";
/// Columns of true and false, for activation and for repression.
const FLAGS: [[&str; 2]; 5] = [
    ["isstimulation", "isinhibition"],
    ["consensusstimulation", "consensusinhibition"],
    ["stimulation", "inhibition"],
    ["activation", "repression"],
    ["activation", "inhibition"],
];

pub(super) fn letters(title: &str) -> String {
    title.to_lowercase().replace(|c: char| !c.is_alphabetic(), "")
}

/// Without the number that RegulonDB puts before a title.
fn letters_and_digits(title: &str) -> String {
    let title = title.trim_start_matches(|c: char| !c.is_alphabetic());
    title.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

fn pair(titles: &[String], pairs: &[[&str; 2]]) -> Option<[usize; 2]> {
    let titles: Vec<_> = titles.iter().map(|title| letters_and_digits(title)).collect();
    let column = |word: &str| titles.iter().position(|title| title == word);
    pairs.iter().find_map(|[first, second]| Some([column(first)?, column(second)?]))
}

/// The columns that have the first of the words that any has.
pub(super) fn columns(titles: &[String], words: &str) -> Vec<usize> {
    let titles: Vec<_> = titles.iter().map(|title| letters(title)).collect();
    let with =
        |word| (0..titles.len()).filter(|&column| titles[column] == word).collect::<Vec<_>>();
    words.split(' ').map(with).find(|columns| !columns.is_empty()).unwrap_or_default()
}

/// The columns that could be the regulator's, and the target's.
pub(super) fn genes(titles: &[String]) -> [Vec<usize>; 2] {
    let [regulators, targets] = [REGULATOR, TARGET].map(|words| columns(titles, words));
    // Beside `from` and `to`, a `source` is where the row was found.
    let is_vague = targets.first().is_none_or(|&it| is_among(&letters(&titles[it]), "to gene"));
    let is_named =
        regulators.first().is_some_and(|&it| !is_among(&letters(&titles[it]), "source from"));
    match pair(titles, &PAIRS) {
        // Beside `tf` and `gene`, they may as well be where the factor binds.
        Some([first, second]) if is_vague && is_named => {
            [[regulators, vec![first]].concat(), [columns(titles, "gene"), vec![second]].concat()]
        }
        Some(pair) if is_vague || regulators.is_empty() => pair.map(|column| vec![column]),
        _ => [regulators, targets],
    }
}

pub(super) fn flags(titles: &[String]) -> Option<[usize; 2]> {
    pair(titles, &FLAGS)
}

/// Whether its ones mean "true", and not "activates".
pub(super) fn is_flag(title: &str) -> bool {
    let title = letters(title);
    title.contains("direct") || FLAGS.as_flattened().contains(&title.as_str())
}

pub(super) fn is_sign(title: &str) -> bool {
    is_among(&letters(title), SIGN)
}

/// Its ones are signs, also where it holds nothing else.
pub(super) fn is_mode_of_regulation(title: &str) -> bool {
    is_among(&letters(title), "mor modeofregulation")
}

/// It may hold signs, or which way a link runs.
pub(super) fn is_direction(title: &str) -> bool {
    letters(title) == "direction"
}

/// It may hold signs, or strengths.
pub(super) fn is_weight(title: &str) -> bool {
    letters(title) == "weight"
}

pub(super) fn has_sign(titles: &[String]) -> bool {
    titles.iter().any(|title| is_sign(title) || is_weight(title)) || flags(titles).is_some()
}

pub(super) fn is_known(title: &str) -> bool {
    [REGULATOR, TARGET, SIGN, "weight"].iter().any(|words| is_among(&letters(title), words))
}

/// The column that a flag gives by its number, from 1.
pub(super) fn numbered(name: &str) -> Option<usize> {
    name.trim().parse::<usize>().ok()?.checked_sub(1)
}

/// The column that a flag gives by its number or its title.
pub(super) fn named(titles: &[String], name: &str) -> Option<usize> {
    let plain = letters_and_digits(name);
    let is_like = |title: &String| !plain.is_empty() && letters_and_digits(title) == plain;
    (numbered(name).or_else(|| titles.iter().position(|title| title == name.trim())))
        .or_else(|| titles.iter().position(is_like))
}

/// The two columns that a flag gives with a comma between them.
pub(super) fn named_pair(titles: &[String], names: &str) -> Option<[usize; 2]> {
    let (first, second) = names.split_once(',')?;
    Some([named(titles, first)?, named(titles, second)?])
}
