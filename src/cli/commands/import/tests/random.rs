//! Random networks, each with its text and with its step by direct evaluation.

use fastrand::Rng;

use super::Levels;

/// Some are words of our language, or differ only in case.
pub const GENES: [&str; 5] = ["a", "A", "not", "starts", "node"];

type Evaluation = Box<dyn Fn(&Levels) -> bool>;

struct Condition {
    text: String,
    holds: Evaluation,
}

fn condition(text: String, holds: impl Fn(&Levels) -> bool + 'static) -> Condition {
    Condition { text, holds: Box::new(holds) }
}

/// One that depends on how many of `operands` hold.
fn counting(
    text: String,
    operands: Vec<Condition>,
    holds: impl Fn(usize) -> bool + 'static,
) -> Condition {
    condition(text, move |levels| holds(operands.iter().filter(|it| (it.holds)(levels)).count()))
}

fn texts(operands: &[Condition], separator: &str) -> String {
    operands.iter().map(|it| it.text.as_str()).collect::<Vec<_>>().join(separator)
}

pub struct BooleanNetwork(Vec<(&'static str, Condition)>);

impl BooleanNetwork {
    pub fn new(rng: &mut Rng) -> Self {
        let rules = GENES[..rng.usize(1..=GENES.len())].iter();
        BooleanNetwork(rules.map(|&gene| (gene, rule(rng, 2))).collect())
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|(gene, rule)| format!("{gene}, {}\n", rule.text)).collect()
    }

    pub fn step(&self, levels: &Levels) -> Levels {
        let next =
            self.0.iter().map(|(gene, rule)| (gene.to_string(), (rule.holds)(levels).into()));
        levels.clone().into_iter().chain(next).collect()
    }
}

fn rule(rng: &mut Rng, depth: usize) -> Condition {
    if depth == 0 || rng.u8(..4) == 0 {
        let (gene, value) = (rng.choice(GENES).unwrap(), rng.bool());
        return match rng.u8(..8) {
            0 => condition(u8::from(value).to_string(), move |_| value),
            1..=3 => condition(format!("!{gene}"), move |levels| levels[gene] == 0),
            _ => condition(gene.to_owned(), move |levels| levels[gene] == 1),
        };
    }
    let operands: Vec<_> = (0..rng.usize(1..6)).map(|_| rule(rng, depth - 1)).collect();
    let (count, bound, list) = (operands.len(), rng.usize(..5), texts(&operands, ", "));
    match rng.u8(..9) {
        0 => counting(format!("({})", texts(&operands, " & ")), operands, move |it| it == count),
        1 => counting(format!("!({})", texts(&operands, "|")), operands, |it| it == 0),
        2 => counting(format!("all({list})"), operands, move |it| it == count),
        3 => counting(format!("any({list})"), operands, |it| it > 0),
        4 => counting(format!("maj({list})"), operands, move |it| 2 * it > count),
        5 => counting(format!("sumgt({list}, {bound})"), operands, move |it| it > bound),
        6 => counting(format!("sumlt({list},{bound} )"), operands, move |it| it < bound),
        7 => counting(format!("sumis({list}, {bound})"), operands, move |it| it == bound),
        _ => {
            let [a, b, c] = [(); 3].map(|()| rule(rng, depth - 1));
            let text = format!("({} | {} & {})", a.text, b.text, c.text);
            condition(text, move |it| (a.holds)(it) || (b.holds)(it) && (c.holds)(it))
        }
    }
}

struct Species {
    id: &'static str,
    max_level: usize,
    /// The default level and the terms.
    transition: Option<(usize, Vec<(usize, Condition)>)>,
}

pub struct LogicalModel(Vec<Species>);

impl LogicalModel {
    pub fn new(rng: &mut Rng) -> Self {
        let species = |id| {
            let max_level = rng.usize(1..4);
            let terms =
                (0..rng.usize(..4)).map(|_| (rng.usize(..=max_level), math(rng, 2))).collect();
            Species {
                id,
                max_level,
                transition: (rng.u8(..5) > 0).then(|| (rng.usize(..=max_level), terms)),
            }
        };
        LogicalModel(GENES.map(species).into())
    }

    pub fn text(&self) -> String {
        let (mut species, mut transitions) = (String::new(), String::new());
        for Species { id, max_level, transition } in &self.0 {
            species += &format!("<qualitativeSpecies id='{id}' maxLevel='{max_level}'/>\n");
            let Some((default, terms)) = transition else { continue };
            let terms = terms.iter().map(|(level, it)| {
                format!(
                    "<functionTerm resultLevel='{level}'><math>{}</math></functionTerm>\n",
                    it.text
                )
            });
            transitions += &format!(
                "<transition><listOfInputs><input id='two' qualitativeSpecies='a' thresholdLevel='2'/>\
                 </listOfInputs><listOfOutputs><output qualitativeSpecies='{id}'/></listOfOutputs>\
                 <listOfFunctionTerms><defaultTerm resultLevel='{default}'/>\n{}\
                 </listOfFunctionTerms></transition>\n",
                terms.collect::<String>()
            );
        }
        format!(
            "<sbml><model><listOfQualitativeSpecies>{species}</listOfQualitativeSpecies>\
             <listOfTransitions>{transitions}</listOfTransitions></model></sbml>"
        )
    }

    pub fn step(&self, levels: &Levels) -> Levels {
        let next = self.0.iter().map(|Species { id, transition, .. }| {
            let level = levels[*id];
            let target = transition.as_ref().map_or(level, |(default, terms)| {
                let holding = terms.iter().filter(|(_, it)| (it.holds)(levels));
                holding.map(|&(level, _)| level).max().unwrap_or(*default)
            });
            (id.to_string(), target.clamp(level.saturating_sub(1), level + 1))
        });
        next.collect()
    }
}

fn math(rng: &mut Rng, depth: usize) -> Condition {
    if depth == 0 || rng.bool() {
        type Relation = fn(&usize, &usize) -> bool;
        let relations: [(&str, Relation); 6] = [
            ("eq", usize::eq),
            ("neq", usize::ne),
            ("lt", usize::lt),
            ("leq", usize::le),
            ("gt", usize::gt),
            ("geq", usize::ge),
        ];
        let (name, relation) = rng.choice(relations).unwrap();
        let [a, b] =
            [(); 2].map(|()| rng.choice([&GENES[..], &["0", "1", "3", "two"]].concat()).unwrap());
        let tagged = |it: &str| {
            format!("<{0}>{it}</{0}>", if it.parse::<u8>().is_ok() { "cn" } else { "ci" })
        };
        let value =
            |it: &str, levels: &Levels| levels.get(it).copied().or(it.parse().ok()).unwrap_or(2);
        let text = format!("<apply><{name}/>{}{}</apply>", tagged(a), tagged(b));
        return condition(text, move |levels| relation(&value(a, levels), &value(b, levels)));
    }
    let (name, count) = rng
        .choice([("not", 1), ("xor", 2), ("implies", 2), ("and", 3), ("or", 3), ("and", 0)])
        .unwrap();
    let operands: Vec<_> = (0..count).map(|_| math(rng, depth - 1)).collect();
    let text = format!("<apply><{name}/>{}</apply>", texts(&operands, ""));
    match name {
        "implies" => condition(text, move |it| !(operands[0].holds)(it) || (operands[1].holds)(it)),
        "not" => counting(text, operands, |it| it == 0),
        "xor" => counting(text, operands, |it| it == 1),
        "and" => counting(text, operands, move |it| it == count),
        _ => counting(text, operands, |it| it > 0),
    }
}
