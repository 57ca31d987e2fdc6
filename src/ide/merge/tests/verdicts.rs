//! One merge has one verdict in all features, on any budget and whichever is asked first.

use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::analysis::{ArenaDecl, ArenaModel, Listed};
use crate::behavior::{Proof, Verdict};
use crate::ide::action::Action;
use crate::ide::markup::Format;
use crate::ide::testing::closed::random_closed_source;
use crate::ide::{decorations, diagram, hover};
use crate::reduction::{Link, NodeId};
use crate::syntax::TextSize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Said {
    Preserved,
    Changed,
    NotVerified,
}

impl Said {
    fn of(verdict: &Verdict) -> Said {
        match verdict {
            Verdict::Preserved(_) => Said::Preserved,
            Verdict::Changed(_) => Said::Changed,
            Verdict::NotVerified => Said::NotVerified,
            Verdict::FailedReplay => panic!("a witness failed its replay"),
        }
    }

    /// The first verdict in the text.
    fn within(text: &str) -> Option<Said> {
        let words = [
            ("preserve", Said::Preserved),
            ("changes behavior", Said::Changed),
            ("not verified", Said::NotVerified),
        ];
        let found = words.into_iter().filter_map(|(word, said)| Some((text.find(word)?, said)));
        found.min().map(|(_, said)| said)
    }
}

/// A merge is known by the nodes and the links that it leaves.
type Outcome = (Vec<NodeId>, Vec<Link>);
type Claims = BTreeSet<(Outcome, Said, &'static str)>;

const FEATURES: [&str; 7] =
    ["diagnostics", "hover", "actions", "diagram", "witness", "minimize", "classes"];

struct Asked<'a> {
    file: &'a File,
    arena: ArenaDecl<'a>,
    model: &'a ArenaModel,
    budget: &'a Budget,
}

impl Asked<'_> {
    fn outcome(&self, groups: &[Vec<NodeId>]) -> Outcome {
        let merge = self.model.merge(groups);
        (merge.kept().collect(), merge.links(self.model.links()))
    }

    /// Where to ask about each class and about all at once, and the merge that is meant.
    fn places(&self) -> Vec<(TextSize, Outcome)> {
        let classes = self.model.groups().iter().filter(|class| self.model.is_reducible(class));
        let place = |class: &Vec<NodeId>| {
            (self.arena.node(class[1]).range.start(), self.outcome(std::slice::from_ref(class)))
        };
        let all = (self.arena.name_token().range.start(), self.outcome(self.model.groups()));
        classes.map(place).chain([all]).collect()
    }

    fn claims(&self, feature: &str) -> Vec<(Outcome, Said)> {
        let Asked { file, arena, model, budget } = *self;
        let (mut places, mut claims) = (self.places(), Vec::new());
        match feature {
            "diagnostics" => {
                for found in file.diagnostics(Stage::Verdicts(budget.into())) {
                    let place = places.iter().find(|(at, _)| *at == found.range.start());
                    let place = place.filter(|_| found.code == Code::Mergeable);
                    claims.extend(place.map(|it| it.1.clone()).zip(Said::within(&found.message)));
                }
            }
            "hover" => {
                for (at, merge) in places {
                    let text = hover::hover(file, at, Format::Markdown, budget).unwrap().text;
                    claims.push((
                        merge,
                        Said::within(text.split_once("Merging").unwrap().1).unwrap(),
                    ));
                }
            }
            "actions" => {
                for (at, merge) in places {
                    let class =
                        self.model.groups().iter().find(|it| arena.node(it[1]).range.start() == at);
                    let is_meant = |action: &Action| match class {
                        Some(class) => action.id.starts_with(&format!("merge {} ", class.len())),
                        None => action.id == QUOTIENT,
                    };
                    let offered = actions(file, TextRange::empty(at), &[], budget);
                    let said = offered
                        .iter()
                        .find(|it| is_meant(it))
                        .and_then(|it| Said::within(&it.title));
                    claims.extend(said.map(|said| (merge, said)));
                }
            }
            "diagram" => {
                let (at, merge) = places.pop().unwrap();
                claims.push((
                    merge,
                    Said::of(&diagram::quotient_verdict(file, at, budget).unwrap().unwrap()),
                ));
            }
            "witness" => {
                for (at, merge) in &places {
                    let found = diagram::witness(file, *at, budget).unwrap();
                    let names = merge.0.iter().map(|&node| arena.node(node).name);
                    let is_meant = |found: &diagram::WitnessView| {
                        let merged = &found.sides[1].diagram;
                        merged.nodes.iter().map(|node| node.name.name).eq(names)
                            && merged.edges.len() == merge.1.len()
                    };
                    claims.extend(found.filter(is_meant).map(|_| (merge.clone(), Said::Changed)));
                }
            }
            // The lens and the action that minimizes show this plan too.
            "minimize" => {
                let plan = model.plan(budget).unwrap();
                claims.push((self.outcome(&plan.groups), Said::Preserved));
                for left in plan.left.iter().filter(|left| plan.is_within(&left.class)) {
                    claims.push((
                        self.outcome(std::slice::from_ref(&left.class)),
                        Said::of(&left.verdict),
                    ));
                }
            }
            _ => {
                for (class, listed) in model.listed_verdicts(budget) {
                    if let Listed::Verdict(verdict) = listed.unwrap() {
                        claims
                            .push((self.outcome(std::slice::from_ref(class)), Said::of(&verdict)));
                    }
                }
            }
        }
        claims
    }
}

/// What the features say of the file's first arena, asked in this order.
fn claims(text: &str, features: &[&'static str], budget: &Budget) -> Claims {
    let file = &fixture::file(text);
    let arena = file.arenas().next().unwrap();
    let asked = Asked { file, arena, model: arena.model().unwrap(), budget };
    let of = |&feature: &&'static str| {
        asked.claims(feature).into_iter().map(move |(merge, said)| (merge, said, feature))
    };
    features.iter().flat_map(of).collect()
}

fn verdict_of_each(claims: &Claims, text: &str) -> BTreeMap<Outcome, Said> {
    let mut verdicts = BTreeMap::new();
    for (merge, said, _) in claims {
        assert_eq!(*verdicts.entry(merge.clone()).or_insert(*said), *said, "{text}\n{claims:#?}");
    }
    verdicts
}

#[test]
fn all_features_agree_on_each_merge_in_any_order() {
    let mut seen = BTreeSet::new();
    for_seeds(300, |rng| {
        let text = if rng.bool() {
            random_closed_source(rng)
        } else {
            let arena = random::arena(rng, 10, 3);
            random_source(rng, &arena)
        };
        let file = fixture::file(&text);
        let arena = file.arenas().next().unwrap();
        let Some(model) = arena.model().filter(|model| model.can_shrink()) else { return };
        let (budget, mut features) = (Budget::new(1 << rng.u32(..9)), FEATURES);
        let first = claims(&text, &features, &budget);
        rng.shuffle(&mut features);
        assert_eq!(claims(&text, &features, &budget), first, "{text}");

        let ample = verdict_of_each(&claims(&text, &["hover"], &Budget::new(20_000)), &text);
        for (merge, said) in verdict_of_each(&first, &text) {
            let both = [Some(&said), ample.get(&merge)];
            assert!(
                !both.contains(&Some(&Said::Preserved)) || !both.contains(&Some(&Said::Changed)),
                "{text}"
            );
            seen.insert((arena.is_closed(), said));
        }
        let lens = decorations::code_lenses(&file, &budget)
            .into_iter()
            .find(|it| it.range == arena.name_token().range);
        let is_safe = |(merge, said, _): &(Outcome, Said, &str)| {
            *said == Said::Preserved && merge.0.len() < model.node_count()
        };
        let may_lose_a_symbol = model.symbol_lost_by(model.quotient()).is_some();
        if first.iter().any(is_safe) && !may_lose_a_symbol {
            assert!(!lens.unwrap().title.contains("no merge"), "{text}");
        }
    });
    assert_eq!(seen.len(), 6, "each verdict is met in open and in closed arenas: {seen:?}");
}

/// Six operons of four genes each, under three regulators that hear their products.
fn operons() -> String {
    let genes = |operon| format!("a{operon}, b{operon}, c{operon}, d{operon}");
    let mut text = "
        machine Gene(up1, up2, down1, down2, product) {
          initial state rest emits {basal}  state first emits {low}  state second emits {low}
          state high emits {product}
          rest -> first on {up1}  rest -> second on {up2}  first -> high on {up2}
          second -> high on {up1}  high -> rest on {down1, down2}
        }
        machine Regulator(down, up, wake, sleep, much) {
          initial state idle emits {down}  state active emits {up}
          idle -> active on {wake}  active -> idle on {sleep}  active -> active on {much}
        }
        arena A {\n"
        .to_owned();
    for r in 0..3 {
        text += &format!("node R{r}: Regulator(d{r}, u{r}, wake{r}, sleep{r}, p{r})\n");
        text += &format!("{} -> R{r}\n", genes(r));
    }
    for operon in 0..6 {
        let (r, s, genes) = (operon % 3, (operon + 1) % 3, genes(operon));
        text += &format!("node {genes}: Gene(u{r}, u{s}, d{r}, d{s}, p{operon})\n");
        text += &format!("R{r}, R{s} -> {genes}\n");
    }
    text + "}"
}

#[test]
fn all_classes_are_proved_where_the_plan_merges_them_one_after_another() {
    let text = operons();
    let is_stepwise = |budget: &Budget| {
        let file = fixture::file(&text);
        let model = file.arenas().next().unwrap().model().unwrap();
        model.quotient_verdict(budget) == Ok(Verdict::Preserved(Proof::Stepwise))
    };
    // Enough for the plan, and too little to check all classes at once.
    let budget =
        [185_000, 200_000, 170_000].map(Budget::new).into_iter().find(is_stepwise).unwrap();
    verdict_of_each(&claims(&text, &FEATURES, &budget), &text);
}

#[test]
fn a_list_gives_no_verdict_to_a_class_that_has_had_only_its_share() {
    let nodes = String::from_iter((0..18).map(|n| format!("node a{n}, b{n}: Coin(x{n})\n")));
    let text = format!(
        "machine Coin(x) {{ initial state air  state up emits {{x}}  state down emits {{y}}
           air -> up  air -> down  up -> air  down -> air }}
         arena A {{ {nodes} }}"
    );
    let (file, budget) = (fixture::file(&text), Budget::new(1));
    let found = file.diagnostics(Stage::Verdicts((&budget).into()));
    let said: Vec<_> = found.iter().map(|it| Said::within(&it.message)).collect();
    assert_eq!(said, [vec![Some(Said::NotVerified); 16], vec![None; 2]].concat());
    assert_eq!(
        found[17].message,
        "`a17`, `b17` look alike (skipped: too many classes are hard to check)"
    );
}
