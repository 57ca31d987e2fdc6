//! The expression of a `.bnet` or BoolNet rule, by the shunting-yard algorithm.

use super::counting::at_least;
use super::genes::{Allowance, Threshold};
use crate::formats::notes::quoted;
use crate::reduction::{Guard, Term};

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
    Operator(Term<Threshold>),
    Bracket,
    /// With the index of the first term of each argument so far.
    Call(Function, Vec<usize>),
}

/// What a name stands for.
pub(super) type Operands<'a> = &'a mut dyn FnMut(&str) -> Result<Term<Threshold>, String>;

struct Parser<'a> {
    rest: &'a str,
    terms: Vec<Term<Threshold>>,
    waiting: Vec<Waiting>,
    allowance: &'a mut Allowance,
}

/// The rule, and what follows the comma that ends it.
pub(super) fn parse<'a>(
    text: &'a str,
    operands: Operands,
    allowance: &'a mut Allowance,
) -> Result<(Guard<Threshold>, &'a str), String> {
    let mut parser = Parser { rest: text, terms: Vec::new(), waiting: Vec::new(), allowance };
    loop {
        parser.operand(operands)?;
        if !parser.up_to_next_operand()? {
            return Ok((Guard::from_postfix(parser.terms), parser.rest));
        }
    }
}

pub(super) fn is_in_name(c: char) -> bool {
    !(c.is_whitespace() || "!&|(),;[]~^=<>*#\"".contains(c))
}

fn function(name: &str) -> Result<Function, String> {
    Ok(match name.to_ascii_lowercase().as_str() {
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
        _ => {
            return Err(format!(
                "there is no function {}; operators are `!`, `&` and `|`",
                quoted(name)
            ));
        }
    })
}

impl<'a> Parser<'a> {
    fn eat(&mut self, mark: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn name(&self) -> &'a str {
        &self.rest[..self.rest.find(|c| !is_in_name(c)).unwrap_or(self.rest.len())]
    }

    /// One name, with the negations and open brackets before it.
    fn operand(&mut self, operands: Operands) -> Result<(), String> {
        loop {
            if self.eat("!") {
                self.waiting.push(Waiting::Operator(Term::Not));
                continue;
            } else if self.eat("(") {
                self.waiting.push(Waiting::Bracket);
                continue;
            }
            let name = self.name();
            if name.is_empty() {
                return Err(self.expected("a gene, `!` or `(`"));
            }
            self.eat(name);
            if self.eat("(") {
                self.waiting.push(Waiting::Call(function(name)?, vec![self.terms.len()]));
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
        loop {
            for (mark, operator) in [("&", Term::And), ("|", Term::Or)] {
                if self.eat(mark) {
                    self.rest = self.rest.strip_prefix(mark).unwrap_or(self.rest);
                    self.apply_while(|earlier| earlier != Term::Or || operator == Term::Or);
                    self.waiting.push(Waiting::Operator(operator));
                    return Ok(true);
                }
            }
            self.apply_while(|_| true);
            match self.waiting.pop() {
                None if self.rest.is_empty() || self.eat(",") || self.eat(";") => return Ok(false),
                None => return Err(self.expected("`&`, `|` or the end of the rule")),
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
                Some(_) => return Err(self.expected("`&`, `|` or `)`")),
            }
        }
    }

    fn apply_while(&mut self, binds: impl Fn(Term<Threshold>) -> bool) {
        while let Some(&Waiting::Operator(operator)) = self.waiting.last()
            && binds(operator)
        {
            self.terms.push(operator);
            self.waiting.pop();
        }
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
