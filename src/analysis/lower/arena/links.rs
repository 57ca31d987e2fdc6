//! Multiplies out the lists of a link statement.

use super::ArenaLowering;
use crate::analysis::diagnostics::Problem;
use crate::reduction::Link;
use crate::syntax::{TextRange, ast};

impl ArenaLowering {
    #[inline]
    pub(super) fn add_links(&mut self, statement: ast::Link<'_>) {
        if let Some(link) =
            self.lone_link(statement).filter(|_| self.topology.links.len() < self.max_links)
        {
            self.topology.links.push(link);
            self.body.edge_ranges.push(statement.range());
            return;
        }
        self.add_listed_links(statement);
    }

    /// The common case, `A -> B` without a mistake, in few enough steps that lookups overlap.
    #[inline]
    fn lone_link(&self, statement: ast::Link<'_>) -> Option<Link> {
        let [from, to] = statement.single()?.map(|end| self.body.names.id(end.name));
        Some(Link { from: from?, to: to? }).filter(|link| link.from != link.to)
    }

    fn add_listed_links(&mut self, statement: ast::Link<'_>) {
        for (ends, list) in
            [(&mut self.sources, statement.sources()), (&mut self.targets, statement.targets())]
        {
            ends.clear();
            for token in list.iter() {
                let node = self.body.resolve(token, Problem::UndeclaredNode);
                ends.extend(node.map(|node| (node, token.range)));
            }
        }
        if self.sources.len() > 1 || self.targets.len() > 1 {
            self.drop_repeated_ends();
        }
        let count = self.sources.len().saturating_mul(self.targets.len());
        if self.topology.links.len().saturating_add(count) > self.max_links {
            self.body.findings.add(statement.range(), Problem::TooManyLinks(count));
            self.has_too_many_links = true;
            return;
        }
        for &(from, source) in &self.sources {
            for &(to, target) in &self.targets {
                if from == to {
                    let problem = Problem::SelfLoop(self.body.names.tokens[to].name);
                    self.body.findings.add_related(target, problem, source);
                    continue;
                }
                self.topology.links.push(Link { from, to });
                self.body.edge_ranges.push(match (self.sources.len(), self.targets.len()) {
                    (1, 1) => source.cover(target),
                    (_, 1) => source,
                    _ => target,
                });
            }
        }
    }

    /// A name twice in one list is one mistake, however many links it repeats.
    fn drop_repeated_ends(&mut self) {
        self.listed.resize(self.body.names.tokens.len(), TextRange::default());
        for ends in [&mut self.sources, &mut self.targets] {
            ends.retain(|&(node, range)| {
                let first = &mut self.listed[node];
                if first.is_empty() {
                    *first = range;
                } else {
                    let problem = Problem::RepeatedMember(self.body.names.tokens[node].name);
                    self.body.findings.add_related(range, problem, *first);
                }
                *first == range
            });
            ends.iter().for_each(|&(node, _)| self.listed[node] = TextRange::default());
        }
    }
}
