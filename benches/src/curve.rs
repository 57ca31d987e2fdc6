//! Classes against expansion, as genes are added under one regulator.

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use crate::report::{Table, count, time};
use crate::setup::{self, Bench};

const GENES: [usize; 10] = [2, 4, 6, 8, 10, 12, 14, 16, 18, 20];
const PICTURE: &str = "curve.svg";

pub fn run(bench: &Bench) -> Result<String> {
    let mut table = Table::new(&["Genes", "`arena classes`", "`arena expand`", "Reachable states"]);
    let (mut classes_curve, mut expansion_curve) = (Vec::new(), Vec::new());
    for genes in GENES {
        let names: Vec<String> = (0..genes).map(|gene| format!("g{gene}")).collect();
        let file = bench.file("genes.arena", &model(&names.join(", ")))?;
        let classes = bench.arena(&["classes", &file, "--format", "json"])?;
        let found: Value = serde_json::from_str(&classes.stdout)?;
        ensure!(found["arenas"][0]["classes"] == json!([["Regulator"], names]), "{found}");

        let expansion =
            bench.arena(&["expand", &file, "--format", "json", "--max-states", "100000000"])?;
        let found: Value = serde_json::from_str(&expansion.stdout)?;
        let states: usize = (1 << genes) + 2;
        ensure!(found["states"] == states && found["transitions"] == (2 << genes) + 1, "{found}");

        table.row(&[
            &count(genes),
            &time(classes.seconds),
            &time(expansion.seconds),
            &count(states),
        ]);
        classes_curve.push(classes.seconds);
        expansion_curve.push(expansion.seconds);
    }
    if bench.write {
        let path = setup::root().join("benches").join(PICTURE);
        std::fs::write(path, picture(&classes_curve, &expansion_curve))?;
    }
    Ok(format!("![The times of the table below, on a logarithmic scale]({PICTURE})\n\n{table}"))
}

/// The genes move in step, and each makes one choice in three steps.
fn model(genes: &str) -> String {
    format!(
        "machine Regulator {{
           initial state active emits {{A}}
           active -> active
         }}
         machine Gene {{
           initial state basal
           state a_first emits {{Low}}
           state b_first emits {{Low}}
           state high emits {{High}}
           basal -> a_first on {{A}}
           basal -> b_first on {{B}}
           a_first -> high on {{B}}
           b_first -> high on {{A}}
           high -> basal
         }}
         arena Operon {{
           node Regulator
           node {genes}: Gene
           Regulator -> {genes}
         }}"
    )
}

fn picture(classes: &[f64], expansion: &[f64]) -> String {
    let x = |index: usize| 80 + 46 * index;
    let y = |seconds: f64| (30.0 + 48.0 * (1.0 - seconds.log10())).round();
    let text = |x: usize, y: f64, anchor: &str, words: &str| {
        format!("<text x='{x}' y='{y}' dy='4' text-anchor='{anchor}'>{words}</text>\n")
    };
    let (last, bottom) = (GENES.len() - 1, y(1e-4));
    let mut svg = String::from(
        "<svg xmlns='http://www.w3.org/2000/svg' width='600' height='330' font-family='sans-serif' \
         font-size='13'>\n<rect width='600' height='330' fill='white'/>\n",
    );
    for (power, label) in (-4..).zip(["0.1 ms", "1 ms", "10 ms", "100 ms", "1 s", "10 s"]) {
        let level = y(10_f64.powi(power));
        svg += &format!("<path d='M{} {level}H{}' stroke='#ddd'/>\n", x(0), x(last));
        svg += &text(x(0) - 10, level, "end", label);
    }
    for (index, genes) in GENES.iter().enumerate() {
        svg += &text(x(index), bottom + 16.0, "middle", &genes.to_string());
    }
    svg += &text(x(0).midpoint(x(last)), bottom + 38.0, "middle", "genes");
    for (name, color, curve) in
        [("expansion", "#d55e00", expansion), ("classes", "#0072b2", classes)]
    {
        let points: Vec<_> =
            curve.iter().enumerate().map(|(i, &s)| format!("{},{}", x(i), y(s))).collect();
        let points = points.join(" ");
        svg += &format!(
            "<polyline points='{points}' fill='none' stroke='{color}' stroke-width='2.5'/>\n"
        );
        svg += &text(x(last) + 10, y(curve[last]), "start", name);
    }
    svg + "</svg>\n"
}
