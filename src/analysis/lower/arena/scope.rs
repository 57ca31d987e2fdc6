//! Finds temporal operators that reach less far than they seem to, as in `never a and b`.

use crate::analysis::diagnostics::{Findings, Problem};
use crate::syntax::TextRange;
use crate::syntax::ast::{Infix, Prefix, Term, TermKind};

/// `terms` are a whole formula, in postfix order.
pub(super) fn check_scopes(terms: &[Term], findings: &mut Findings) {
    // The whole formula, and the brackets around the term at hand.
    let mut groups: Vec<TextRange> = Vec::new();
    for (index, term) in terms.iter().enumerate().rev() {
        while groups.pop_if(|group| !group.contains_range(term.range)).is_some() {}
        if groups.is_empty() || term.is_bracketed() {
            groups.push(term.range);
        }
        let (Some(left), Some(group)) = (term.left, groups.last()) else { continue };
        // The operators whose last operand ends right before this one, from the outside in.
        let open = (0..=left).rev().take_while(|&at| is_open_operator(terms[at]));
        let mut temporal = open.filter(|&at| is_temporal(terms[at]));
        let Some(outer) = temporal.next() else { continue };
        let operand = terms[temporal.last().unwrap_or(outer) - 1];
        let (outer, after) = (terms[outer], first_of(terms, index - 1));

        let is_list = matches!(term.kind, TermKind::Infix(Infix::And | Infix::Or))
            && after.kind == outer.kind;
        let is_clear = is_list || operand.is_bracketed() && is_temporal(after);
        if !is_clear {
            let start = outer.range.start();
            let problem = Problem::UnclearScope {
                operator: outer.token.name,
                infix: term.token.name,
                scope: outer.range.len(),
                operand: operand.outer_range.start() - start,
            };
            findings.add(TextRange::new(start, group.end()), problem);
        }
    }
}

fn is_open_operator(term: Term) -> bool {
    matches!(term.kind, TermKind::Prefix(_) | TermKind::Infix(_)) && !term.is_bracketed()
}

fn is_temporal(term: Term) -> bool {
    matches!(term.kind, TermKind::Prefix(prefix) if prefix != Prefix::Not)
}

/// The term that the subformula at `index` starts with.
fn first_of(terms: &[Term], mut index: usize) -> Term {
    while let Some(left) = terms[index].left {
        index = left;
    }
    terms[index]
}
