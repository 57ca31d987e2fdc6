//! The expression of a rule, by the shunting-yard algorithm.

use rustc_hash::FxHashSet;

use super::counting::at_least;
use crate::formats::network::genes::{Allowance, Threshold};
use crate::formats::notes::quoted;
use crate::reduction::{Guard, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Bnet,
    BooleanNet,
    Aeon,
}

/// From the loosest to the tightest, as AEON has them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Operator {
    Iff,
    Implies,
    Or,
    And,
    Xor,
    Not,
}

impl Syntax {
    /// The infix operators that it has beside `&` and `|`.
    fn own_operators(self) -> &'static [(&'static str, Operator)] {
        match self {
            Syntax::Bnet => &[],
            Syntax::BooleanNet => &[("and", Operator::And), ("or", Operator::Or)],
            Syntax::Aeon => {
                &[("^", Operator::Xor), ("=>", Operator::Implies), ("<=>", Operator::Iff)]
            }
        }
    }

    pub fn operator_list(self) -> &'static str {
        match self {
            Syntax::Bnet => "`!`, `&` and `|`",
            Syntax::BooleanNet => "`not`, `and` and `or`",
            Syntax::Aeon => "`!`, `&`, `|`, `^`, `=>` and `<=>`",
        }
    }

    /// For a message: the negation, and the infix operators.
    fn spellings(self) -> (&'static str, &'static str) {
        match self {
            Syntax::Bnet => ("`!`", "`&`, `|`"),
            Syntax::BooleanNet => ("`not`", "`and`, `or`"),
            Syntax::Aeon => ("`!`", "`&`, `|`, `^`, `=>`, `<=>`"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Function {
    All,
    Any,
    Majority,
    MoreThan,
    FewerThan,
    Exactly,
}

enum Waiting {
    Operator(Operator),
    Bracket,
    /// With the index of the first term of each argument so far.
    Call(Function, Vec<usize>),
}

/// What a name stands for.
pub(super) type Operands<'a> = &'a mut dyn FnMut(&str) -> Result<Term<Threshold>, String>;

pub(super) struct Parsed<'a> {
    pub guard: Guard<Threshold>,
    /// What follows the comma that ends the rule.
    pub rest: &'a str,
    /// Whether a function that counts its arguments has the same one twice.
    pub repeats_argument: bool,
}

struct Parser<'a, 's> {
    rest: &'a str,
    syntax: Syntax,
    terms: Vec<Term<Threshold>>,
    waiting: Vec<Waiting>,
    repeats_argument: bool,
    allowance: &'s mut Allowance,
}

pub(super) fn parse<'a>(
    text: &'a str,
    syntax: Syntax,
    operands: Operands,
    allowance: &mut Allowance,
) -> Result<Parsed<'a>, String> {
    let (terms, waiting, repeats_argument) = Default::default();
    let mut parser = Parser { rest: text, syntax, terms, waiting, repeats_argument, allowance };
    loop {
        parser.operand(operands)?;
        if !parser.up_to_next_operand()? {
            let Parser { terms, rest, repeats_argument, .. } = parser;
            return Ok(Parsed { guard: Guard::from_postfix(terms), rest, repeats_argument });
        }
    }
}

/// The name that the text starts with, which may be empty, and the rest.
pub(super) fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !is_in_name(c)).unwrap_or(text.len()))
}

pub(super) fn is_in_name(c: char) -> bool {
    !(c.is_whitespace() || "!&|(),;[]~^=<>*#\"".contains(c))
}

fn function(name: &str, syntax: Syntax) -> Result<Function, String> {
    let unknown = || {
        format!("there is no function {}; operators are {}", quoted(name), syntax.operator_list())
    };
    Ok(match name.to_ascii_lowercase().as_str() {
        _ if syntax == Syntax::BooleanNet => return Err(unknown()),
        _ if syntax == Syntax::Aeon => {
            return Err(format!(
                "{} is an unknown function, so the file stands for many networks; write it out",
                quoted(name)
            ));
        }
        "all" => Function::All,
        "any" => Function::Any,
        "maj" => Function::Majority,
        "sumgt" => Function::MoreThan,
        "sumlt" => Function::FewerThan,
        "sumis" => Function::Exactly,
        "timeis" | "timelt" | "timegt" => {
            return Err(format!(
                "{} is not supported: rules cannot depend on the time",
                quoted(name)
            ));
        }
        _ => return Err(unknown()),
    })
}

impl<'a> Parser<'a, '_> {
    /// A word must be a whole one, in any case.
    fn eat(&mut self, mark: &str) -> bool {
        self.rest = self.rest.trim_start();
        let is_next = if mark.starts_with(char::is_alphabetic) {
            self.name().eq_ignore_ascii_case(mark)
        } else {
            self.rest.starts_with(mark)
        };
        if is_next {
            self.rest = &self.rest[mark.len()..];
        }
        is_next
    }

    fn name(&self) -> &'a str {
        split_name(self.rest).0
    }

    /// One name, with the negations and open brackets before it.
    fn operand(&mut self, operands: Operands) -> Result<(), String> {
        loop {
            if self.eat("!") || self.syntax == Syntax::BooleanNet && self.eat("not") {
                self.waiting.push(Waiting::Operator(Operator::Not));
                continue;
            } else if self.eat("(") {
                self.waiting.push(Waiting::Bracket);
                continue;
            }
            let name = self.name();
            let mut operators = self.syntax.own_operators().iter();
            if name.is_empty() || operators.any(|(word, _)| name.eq_ignore_ascii_case(word)) {
                return Err(self.expected(&format!("a gene, {} or `(`", self.syntax.spellings().0)));
            }
            self.eat(name);
            if self.eat("(") {
                let function = function(name, self.syntax)?;
                self.waiting.push(Waiting::Call(function, vec![self.terms.len()]));
                continue;
            }
            // One step back is what every rule means.
            if self.eat("[") && !(self.eat("-") && self.eat("1") && self.eat("]")) {
                return Err(format!("time delays, as after {}, are not supported", quoted(name)));
            }
            self.terms.push(operands(name)?);
            return Ok(());
        }
    }

    /// False at the end of the rule.
    fn up_to_next_operand(&mut self) -> Result<bool, String> {
        let (infixes, has_columns) = (self.syntax.spellings().1, self.syntax == Syntax::Bnet);
        loop {
            let common = [
                ("&&", Operator::And),
                ("&", Operator::And),
                ("||", Operator::Or),
                ("|", Operator::Or),
            ];
            for &(mark, operator) in common.iter().chain(self.syntax.own_operators()) {
                if self.eat(mark) {
                    // Implication alone groups to the right.
                    self.apply_while(|earlier| {
                        earlier >= operator
                            && (earlier, operator) != (Operator::Implies, Operator::Implies)
                    })?;
                    self.terms.extend((operator == Operator::Implies).then_some(Term::Not));
                    self.waiting.push(Waiting::Operator(operator));
                    return Ok(true);
                }
            }
            self.apply_while(|_| true)?;
            match self.waiting.pop() {
                None if self.rest.is_empty() || has_columns && (self.eat(",") || self.eat(";")) => {
                    return Ok(false);
                }
                None => return Err(self.expected(&format!("{infixes} or the end of the rule"))),
                Some(Waiting::Call(function, starts)) if self.eat(")") => {
                    self.call(function, &starts, None)?
                }
                Some(Waiting::Call(function, mut starts)) if self.eat(",") => {
                    let Some(bound) = self.bound(function) else {
                        starts.push(self.terms.len());
                        self.waiting.push(Waiting::Call(function, starts));
                        return Ok(true);
                    };
                    self.call(function, &starts, Some(bound))?;
                }
                Some(_) if self.eat(")") => {}
                Some(_) => return Err(self.expected(&format!("{infixes} or `)`"))),
            }
        }
    }

    fn apply_while(&mut self, binds: impl Fn(Operator) -> bool) -> Result<(), String> {
        while let Some(&Waiting::Operator(operator)) = self.waiting.last()
            && binds(operator)
        {
            self.waiting.pop();
            match operator {
                Operator::Not => self.terms.push(Term::Not),
                Operator::And => self.terms.push(Term::And),
                // A premise is negated as soon as it has been read.
                Operator::Or | Operator::Implies => self.terms.push(Term::Or),
                Operator::Xor | Operator::Iff => {
                    let (right, left) = (self.take_operand(), self.take_operand());
                    self.allowance.spend(2 * (left.len() + right.len()))?;
                    let [if_left, unless_left]: [&[_]; 2] = match operator {
                        Operator::Xor => [&[Term::Not, Term::And], &[Term::And]],
                        _ => [&[Term::And], &[Term::Not, Term::And]],
                    };
                    self.terms.extend([&left, &right, if_left].concat());
                    self.terms.extend([&left, &[Term::Not][..], &right, unless_left].concat());
                    self.terms.push(Term::Or);
                }
            }
        }
        Ok(())
    }

    fn take_operand(&mut self) -> Vec<Term<Threshold>> {
        let (mut start, mut missing) = (self.terms.len(), 1);
        while missing > 0 {
            start -= 1;
            match self.terms[start] {
                Term::Constant(_) | Term::Symbol(_) => missing -= 1,
                Term::Not => {}
                Term::And | Term::Or => missing += 1,
            }
        }
        self.terms.split_off(start)
    }

    /// The number that ends the arguments of a sum, if that comes next.
    fn bound(&mut self, function: Function) -> Option<usize> {
        self.rest = self.rest.trim_start();
        let after = self.rest[self.name().len()..].trim_start().strip_prefix(')')?;
        let is_sum =
            matches!(function, Function::MoreThan | Function::FewerThan | Function::Exactly);
        let bound = self.name().parse::<u32>().ok().filter(|_| is_sum)?;
        self.rest = after;
        Some(bound as usize)
    }

    fn call(
        &mut self,
        function: Function,
        starts: &[usize],
        bound: Option<usize>,
    ) -> Result<(), String> {
        if let Function::All | Function::Any = function {
            let operator = if function == Function::All { Term::And } else { Term::Or };
            self.terms.extend(starts[1..].iter().map(|_| operator));
            return Ok(());
        }
        self.allowance.spend(self.terms.len() - starts[0])?;
        let split =
            starts.iter().rev().map(|&start| Guard::from_postfix(self.terms.split_off(start)));
        let mut arguments: Vec<_> = split.collect();
        arguments.reverse();
        self.repeats_argument |= FxHashSet::from_iter(&arguments).len() < arguments.len();
        let mut reach = |count| at_least(count, &arguments, self.allowance);
        let guard = match (function, bound) {
            (Function::Majority, _) => reach(arguments.len() / 2 + 1)?,
            (_, None) => return Err("the last argument of a sum must be a number".to_owned()),
            (Function::MoreThan, Some(bound)) => reach(bound + 1)?,
            (Function::FewerThan, Some(bound)) => Guard::otherwise([reach(bound)?]),
            (_, Some(bound)) => Guard::all([reach(bound)?, Guard::otherwise([reach(bound + 1)?])]),
        };
        self.terms.extend(guard.terms());
        Ok(())
    }

    fn expected(&self, what: &str) -> String {
        let found = match (self.name(), self.rest.chars().next()) {
            (_, None) => "the end of the line".to_owned(),
            ("", Some(mark)) => quoted(&mark.to_string()),
            (name, _) => quoted(name),
        };
        format!("expected {what}, found {found}")
    }
}
