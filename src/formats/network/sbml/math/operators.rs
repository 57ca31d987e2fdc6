//! The operators and numbers of the MathML that SBML allows.

use std::cmp::Ordering;
use std::f64::consts::{E, PI};

use roxmltree::Node;

use crate::formats::network::sbml::elements::attribute;
use crate::formats::notes::quoted;

/// As SBML defines it.
const AVOGADRO: f64 = 6.022_141_79e23;

#[derive(Clone, Copy)]
pub(super) enum Operator {
    Not,
    And,
    Or,
    Xor,
    Implies,
    Compare(Relation),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
    /// An associative one, with its value for no operand.
    Fold(fn(f64, f64) -> f64, f64),
    /// Each value before its condition, and then perhaps the value otherwise.
    Piecewise,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    /// None holds of an undefined value.
    pub fn holds(self, a: f64, b: f64) -> bool {
        a.partial_cmp(&b).is_some_and(match self {
            Relation::Equal => Ordering::is_eq,
            Relation::Unequal => Ordering::is_ne,
            Relation::Less => Ordering::is_lt,
            Relation::AtMost => Ordering::is_le,
            Relation::Greater => Ordering::is_gt,
            Relation::AtLeast => Ordering::is_ge,
        })
    }
}

impl Operator {
    /// A `degree` or a `logbase` counts as the first operand.
    pub fn named(name: &str, operands: usize) -> Option<Operator> {
        use Operator::{Binary, Compare, Fold, Unary};
        Some(match (name, operands) {
            ("not", 1) => Operator::Not,
            ("and", _) => Operator::And,
            ("or", _) => Operator::Or,
            ("xor", _) => Operator::Xor,
            ("implies", 2) => Operator::Implies,
            ("eq", 2..) => Compare(Relation::Equal),
            ("neq", 2) => Compare(Relation::Unequal),
            ("lt", 2..) => Compare(Relation::Less),
            ("leq", 2..) => Compare(Relation::AtMost),
            ("gt", 2..) => Compare(Relation::Greater),
            ("geq", 2..) => Compare(Relation::AtLeast),
            ("plus", _) => Fold(|a, b| a + b, 0.0),
            ("times", _) => Fold(|a, b| a * b, 1.0),
            ("max", 1..) => Fold(|a, b| if a > b || a.is_nan() { a } else { b }, f64::NAN),
            ("min", 1..) => Fold(|a, b| if a < b || a.is_nan() { a } else { b }, f64::NAN),
            ("minus", 2) => Binary(|a, b| a - b),
            ("divide", 2) => Binary(|a, b| a / b),
            ("quotient", 2) => Binary(|a, b| (a / b).trunc()),
            ("rem", 2) => Binary(|a, b| a % b),
            ("power", 2) => Binary(f64::powf),
            ("root", 2) => Binary(root),
            ("log", 2) => Binary(|base, x| exact(x.log(base), |it| base.powf(it) == x)),
            (_, 1) => Unary(function(name)?),
            _ => return None,
        })
    }
}

fn function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "minus" => |x| -x,
        "abs" => f64::abs,
        "floor" => f64::floor,
        "ceiling" => f64::ceil,
        "factorial" => factorial,
        "root" => f64::sqrt,
        "exp" => f64::exp,
        "ln" => f64::ln,
        "log" => f64::log10,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "sec" => |x| x.cos().recip(),
        "csc" => |x| x.sin().recip(),
        "cot" => |x| x.tan().recip(),
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "sech" => |x| x.cosh().recip(),
        "csch" => |x| x.sinh().recip(),
        "coth" => |x| x.tanh().recip(),
        "arcsin" => f64::asin,
        "arccos" => f64::acos,
        "arctan" => f64::atan,
        "arcsec" => |x| x.recip().acos(),
        "arccsc" => |x| x.recip().asin(),
        "arccot" => |x| x.recip().atan(),
        "arcsinh" => f64::asinh,
        "arccosh" => f64::acosh,
        "arctanh" => f64::atanh,
        "arcsech" => |x| x.recip().acosh(),
        "arccsch" => |x| x.recip().asinh(),
        "arccoth" => |x| x.recip().atanh(),
        _ => return None,
    })
}

/// Rounding would make the cube root of 64 less than 4.
fn exact(value: f64, is_right: impl Fn(f64) -> bool) -> f64 {
    if is_right(value.round()) { value.round() } else { value }
}

fn root(degree: f64, x: f64) -> f64 {
    let is_odd = degree.abs() % 2.0 == 1.0;
    let value =
        if is_odd { x.abs().powf(degree.recip()).copysign(x) } else { x.powf(degree.recip()) };
    exact(value, |it| it.powf(degree) == x)
}

fn factorial(x: f64) -> f64 {
    // The product is infinite before the cast saturates.
    if x >= 0.0 && x.fract() == 0.0 { (1..=x as u8).map(f64::from).product() } else { f64::NAN }
}

/// The last word of a `csymbol`'s address, and the tag of any other element.
pub(super) fn name<'a>(element: Node<'a, 'a>) -> &'a str {
    let address = attribute(element, "definitionURL").filter(|_| element.has_tag_name("csymbol"));
    address.and_then(|it| it.rsplit('/').next()).unwrap_or(element.tag_name().name())
}

pub(super) fn constant(name: &str) -> Option<f64> {
    Some(match name {
        "pi" => PI,
        "exponentiale" => E,
        "infinity" => f64::INFINITY,
        "notanumber" => f64::NAN,
        "avogadro" => AVOGADRO,
        _ => return None,
    })
}

/// What stands before, between and after the element's children.
pub(super) fn texts(element: Node) -> Vec<String> {
    let mut texts = vec![String::new()];
    for child in element.children() {
        match texts.last_mut() {
            Some(last) if child.is_text() => last.extend(child.text()),
            _ => texts.extend(child.is_element().then(String::new)),
        }
    }
    texts.iter().map(|text| text.trim().to_owned()).collect()
}

/// The value of a `cn`.
pub(super) fn number(element: Node) -> Result<f64, String> {
    if let Some(base) = attribute(element, "base").filter(|&base| base != "10") {
        return Err(format!("SBML allows no number in base {}", quoted(base)));
    }
    let parse =
        |text: &str| text.parse::<f64>().map_err(|_| format!("{} is not a number", quoted(text)));
    match (attribute(element, "type"), &texts(element)[..]) {
        (Some("e-notation"), [mantissa, exponent]) => parse(&format!("{mantissa}e{exponent}")),
        (Some("rational"), [above, below]) => Ok(parse(above)? / parse(below)?),
        (_, [only]) => parse(only),
        _ => Err("only a `rational` or an `e-notation` has a `<sep/>`, and just one".to_owned()),
    }
}
