//! One function for each rule of the grammar.

use super::Parser;
use super::recovery::{Failed, Parsed};
use crate::syntax::chunk::Context;
use crate::syntax::lexer::Kind;
use crate::syntax::{Role, StatementKind};
use crate::text::Name;

impl Parser<'_> {
    /// Takes at least one token.
    pub(super) fn statement(&mut self) -> StatementKind {
        let (kind, parsed) = match self.context {
            Context::File => return self.declaration(),
            _ if self.at(Kind::CloseBrace) => {
                self.bump(Role::CloseBrace);
                self.eat(Kind::Semicolon);
                self.context = Context::File;
                return StatementKind::Close;
            }
            Context::Machine => self.machine_statement(),
            Context::Arena => self.arena_statement(),
        };
        match parsed.and_then(|()| self.end_of_statement()) {
            Ok(()) => {}
            Err(Failed) => self.skip_rest_of_statement(),
        }
        self.eat(Kind::Semicolon);
        kind
    }

    fn declaration(&mut self) -> StatementKind {
        if self.current.is_word(Name::IMPORT) {
            self.bump(Role::Keyword);
            if self.at(Kind::Quoted) {
                self.bump(Role::Path);
            } else {
                self.expected("a path in quotes");
                self.skip_rest_of_statement();
            }
            self.eat(Kind::Semicolon);
            return StatementKind::Import;
        }
        let (kind, parsed, body) = if self.current.is_word(Name::MACHINE) {
            (StatementKind::MachineHeader, self.machine_header(), Context::Machine)
        } else if self.current.is_word(Name::ARENA) {
            (StatementKind::ArenaHeader, self.arena_header(), Context::Arena)
        } else {
            self.junk_between_declarations();
            return StatementKind::Junk;
        };
        if parsed.is_err() {
            self.skip_rest_of_header();
        }
        self.context = body;
        kind
    }

    fn machine_header(&mut self) -> Parsed {
        self.bump(Role::Keyword);
        self.name(Role::MachineName, "the machine's name")?;
        self.optional_parentheses(Role::Parameter, "a parameter")?;
        self.expect(Kind::OpenBrace, "`{`")
    }

    fn arena_header(&mut self) -> Parsed {
        self.bump(Role::Keyword);
        self.name(Role::ArenaName, "the arena's name")?;
        self.expect(Kind::OpenBrace, "`{`")
    }

    fn machine_statement(&mut self) -> (StatementKind, Parsed) {
        let word = self.current;
        if word.is_name() && self.nth(1).kind == Kind::Arrow {
            (StatementKind::Transition, self.transition())
        } else if word.is_word(Name::STATE) || word.is_word(Name::INITIAL) {
            (StatementKind::State, self.state())
        } else if word.is_word(Name::INPUTS) {
            (StatementKind::Inputs, self.keyword_and_set(Role::Symbol))
        } else if word.is_word(Name::OUTPUTS) {
            (StatementKind::Outputs, self.keyword_and_set(Role::Symbol))
        } else if let Err(failed) = self.refuse_junk() {
            (StatementKind::Junk, Err(failed))
        } else {
            (StatementKind::Transition, self.transition())
        }
    }

    fn state(&mut self) -> Parsed {
        if self.current.is_word(Name::INITIAL) {
            self.bump(Role::Keyword);
            if !self.current.is_word(Name::STATE) {
                return Err(self.missing_state_keyword());
            }
        }
        self.bump(Role::Keyword);
        self.name(Role::StateName, "the state's name")?;
        self.optional_set(Name::EMITS)
    }

    fn transition(&mut self) -> Parsed {
        self.bump(Role::SourceState);
        self.expect(Kind::Arrow, "`->`")?;
        self.name(Role::TargetState, "a state after `->`")?;
        if self.at_clause(Name::WHEN) {
            self.keyword_and_formula()?;
        } else if self.at_clause(Name::OTHERWISE) {
            self.bump(Role::Keyword);
        } else {
            self.optional_set(Name::ON)?;
        }
        let has_more = self.at_clause(Name::WHEN)
            || self.at_clause(Name::OTHERWISE)
            || self.current.is_word(Name::ON) && self.nth(1).kind == Kind::OpenBrace;
        if has_more { Err(self.second_condition()) } else { Ok(()) }
    }

    fn arena_statement(&mut self) -> (StatementKind, Parsed) {
        if self.current.is_name() && matches!(self.nth(1).kind, Kind::Arrow | Kind::Comma) {
            (StatementKind::Link, self.link())
        } else if self.current.is_word(Name::NODE) {
            (StatementKind::Node, self.node())
        } else if self.current.is_word(Name::ASSERT) {
            (StatementKind::Assert, self.keyword_and_formula())
        } else if self.current.is_word(Name::INPUTS) {
            (StatementKind::ArenaInputs, self.keyword_and_set(Role::ArenaSymbol))
        } else if self.current.is_word(Name::OUTPUTS) {
            (StatementKind::ArenaOutputs, self.keyword_and_set(Role::ArenaSymbol))
        } else if let Err(failed) = self.refuse_junk() {
            (StatementKind::Junk, Err(failed))
        } else {
            (StatementKind::Link, self.link())
        }
    }

    fn node(&mut self) -> Parsed {
        self.bump(Role::Keyword);
        self.name(Role::NodeName, "the node's name")?;
        self.more_names(Role::NodeName, "a node's name after `,`")?;
        if self.eat(Kind::Colon) {
            self.name(Role::NodeMachine, "a machine after `:`")?;
            self.optional_parentheses(Role::Argument, "an argument")?;
        }
        if self.at_clause(Name::STARTS) {
            self.bump(Role::Keyword);
            self.name(Role::StartState, "a state after `starts`")?;
        }
        Ok(())
    }

    fn link(&mut self) -> Parsed {
        self.bump(Role::SourceNode);
        self.more_names(Role::SourceNode, "a node after `,`")?;
        self.expect(Kind::Arrow, "`->`")?;
        self.name(Role::TargetNode, "a node after `->`")?;
        self.more_names(Role::TargetNode, "a node after `,`")
    }

    fn optional_set(&mut self, keyword: Name) -> Parsed {
        if !self.current.is_word(keyword) {
            return Ok(());
        }
        match self.nth(1).kind {
            Kind::OpenBrace => self.keyword_and_set(Role::Symbol),
            Kind::Arrow => Ok(()),
            _ if self.current.starts_line => Ok(()),
            _ => self.keyword_and_set(Role::Symbol),
        }
    }

    fn keyword_and_set(&mut self, role: Role) -> Parsed {
        self.bump(Role::Keyword);
        if !self.eat(Kind::OpenBrace) {
            return Err(self.set_without_braces(role));
        }
        self.rest_of_brackets(role, "a symbol or `}`", Kind::CloseBrace)
    }

    fn optional_parentheses(&mut self, role: Role, what: &str) -> Parsed {
        if !self.eat(Kind::OpenParen) {
            return Ok(());
        }
        if self.at(Kind::CloseParen) {
            self.empty_parentheses(what);
            return Ok(());
        }
        self.rest_of_brackets(role, what, Kind::CloseParen)
    }

    fn rest_of_brackets(&mut self, role: Role, what: &str, close: Kind) -> Parsed {
        while !self.eat(close) {
            self.name(role, what)?;
            if !self.at(close) && !self.eat(Kind::Comma) {
                return Err(self.unfinished_brackets(close));
            }
        }
        Ok(())
    }

    fn more_names(&mut self, role: Role, what: &str) -> Parsed {
        while self.eat(Kind::Comma) {
            self.name(role, what)?;
        }
        Ok(())
    }

    fn name(&mut self, role: Role, what: &str) -> Parsed {
        if !self.current.is_name() || self.current.starts_line && self.belongs_to_next_line(role) {
            return Err(self.expected(what));
        }
        self.bump(role);
        Ok(())
    }

    fn expect(&mut self, kind: Kind, what: &str) -> Parsed {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Blames a mistake later on the line on this statement, whose meaning it puts in doubt.
    fn end_of_statement(&mut self) -> Parsed {
        if self.at_end_of_statement() { Ok(()) } else { Err(self.unexpected_continuation()) }
    }
}
