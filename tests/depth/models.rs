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
fn model(shape: &'static str, inputs: &str, guard: &str, formula: &str) -> Model {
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
           inputs {{{inputs}deepest}}
         }}\n"
    );
    Model { shape, text, is_sound: true }
}

pub fn all() -> Vec<Model> {
    let of_guard = |shape, guard: String| model(shape, "a, ", &guard, &guard);
    let of_formula = |shape, formula: String| model(shape, "a, ", "a or not a", &formula);
    let symbols = |separator| String::from_iter((0..DEPTH).map(|n| format!("{separator}i{n}")));
    let wide = format!("deepest{}", symbols(" or "));
    vec![
        of_guard("chains of `and` and `or`", nest("", " and a") + &" or a".repeat(DEPTH)),
        of_guard("`not` and brackets", nest("not (", ")")),
        of_guard("`and` within `or` within `and`", nest("a and (not a or (", "))")),
        model("many symbols", &format!("{}, ", &symbols(", ")[2..]), &wide, "always possibly x"),
        of_formula("`implies`", nest("not a implies ", "")),
        of_formula("`until`", nest("x until ", "")),
        of_formula("`next`", nest("next ", "")),
        of_formula("the other prefixes", nest("always possibly never eventually ", "")),
        Model { is_sound: false, ..of_guard("open brackets", nest("(a or ", "")) },
    ]
}
