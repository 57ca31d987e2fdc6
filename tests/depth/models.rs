//! Models with a deep guard and deep assertions. The innermost operand of each is `deepest`.

use crate::DEPTH;

pub struct Model {
    pub shape: &'static str,
    pub text: String,
    pub is_sound: bool,
}

fn nest(before: &str, after: &str) -> String {
    format!("{}deepest{}", before.repeat(DEPTH), after.repeat(DEPTH))
}

/// `Left` and `Right` can merge, and `Other` is in step with them. One of the assertions fails.
fn model(shape: &'static str, guard: &str, formula: &str) -> Model {
    let text = format!(
        "machine Gene(product) {{
           initial state off
           state on emits {{product}}
           off -> on when {guard}
           off -> off otherwise
           on -> off
         }}
         arena Cell {{
           node Left, Right: Gene(x)
           node Other: Gene(y)
           assert {formula}
           assert not ({formula})
           inputs {{a, deepest}}
         }}\n"
    );
    Model { shape, text, is_sound: true }
}

/// A node emits them, since expanding so many inputs would take the whole budget.
fn many_symbols() -> Model {
    let symbols = Vec::from_iter((0..DEPTH).map(|number| format!("s{number}")));
    let wide = format!("deepest or {}", symbols.join(" or "));
    let mut model = model("many symbols", &wide, &wide);
    model.text =
        model.text.replace("node Other", "node Clock  Clock -> Left, Right, Other  node Other");
    model.text += &format!(
        "machine Clock {{ initial state off  state on emits {{{}}}  off -> on  on -> off }}",
        symbols.join(", ")
    );
    model
}

pub fn all() -> Vec<Model> {
    let of_guard = |shape, guard: String| model(shape, &guard, &guard);
    let of_formula = |shape, formula: String| model(shape, "a or not a", &formula);
    vec![
        of_guard("chains of `and` and `or`", nest("", " and a") + &" or a".repeat(DEPTH)),
        of_guard("`not` and brackets", nest("not (", ")")),
        of_guard("`and` within `or` within `and`", nest("a and (not a or (", "))")),
        many_symbols(),
        of_formula("`implies`", nest("not a implies ", "")),
        of_formula("`until`", nest("x until ", "")),
        of_formula("`next`", nest("next ", "")),
        of_formula("the other prefixes", nest("always possibly never eventually ", "")),
        Model { is_sound: false, ..of_guard("open brackets", nest("(a or ", "")) },
    ]
}
