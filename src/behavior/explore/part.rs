//! The components of a product.

use index_vec::IndexVec;
use smallvec::{SmallVec, smallvec};

use super::signals::{SignalId, Signals, Tag};
use crate::behavior::prepare::{Kind, LocalSymbol};
use crate::reduction::{NodeId, Symbol};

/// The signals that one symbol of one part stands for.
#[derive(Debug)]
pub(crate) struct Port {
    /// The symbol without a tag, by which parts hear each other.
    pub plain: SignalId,
    /// Raised when the part reads the symbol and no source inside emits it.
    pub needs: SignalId,
    /// Raised while the part emits the symbol.
    pub shows: SmallVec<[SignalId; 2]>,
}

/// One node, several in lockstep, or several interchangeable ones.
#[derive(Debug)]
pub(crate) struct Part<'a> {
    pub kind: &'a Kind,
    pub nodes: Vec<NodeId>,
    /// How many of the nodes move freely. The others do as the first does.
    pub copies: u32,
    /// The parts that it hears.
    pub sources: Vec<usize>,
    /// For each symbol of the kind.
    pub ports: IndexVec<LocalSymbol, Port>,
}

impl<'a> Part<'a> {
    /// One copy that hears nobody, with nothing tagged and no nodes yet.
    pub fn new(kind: &'a Kind, signals: &mut Signals) -> Part<'a> {
        let port = |&symbol: &Symbol| {
            let plain = signals.id(symbol, Tag::Plain);
            Port { plain, needs: plain, shows: smallvec![plain] }
        };
        let ports = kind.symbols.iter().map(port).collect();
        Part { kind, nodes: Vec::new(), copies: 1, sources: Vec::new(), ports }
    }

    /// Each symbol of the kind, with its signals.
    pub fn ports_mut(&mut self) -> impl Iterator<Item = (Symbol, &mut Port)> {
        self.kind.symbols.iter().copied().zip(&mut self.ports)
    }
}
