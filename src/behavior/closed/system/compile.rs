//! From nodes, symbols and links to components and signals.

use std::collections::BTreeMap;
use std::sync::Arc;

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::network::{Component, ComponentId, InputId, Signal, State, System};
use super::questions::GuardQuestions;
use super::table::{Slot, Table};
use crate::behavior::budget::{Budget, Cancelled, Meter, Stop};
use crate::behavior::weights;
use crate::reduction::{
    Buckets, ClosedArena, Link, ListIndex, Machine, NodeId, StateId, Symbol, SymbolSet, Transition,
    Tuple, refine, sorted,
};

/// A symbol on its way into or out of the nodes that are compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Port {
    pub symbol: Symbol,
    /// The node at the other end, or `None` for the world outside the arena.
    pub node: Option<NodeId>,
}

/// Some nodes of an arena, with links that may be those after a merge.
#[derive(Clone, Copy)]
pub(crate) struct Wiring<'a> {
    pub closed: &'a ClosedArena,
    /// Sorted. What any other node emits counts as an input, and what it hears as an output.
    pub nodes: &'a [NodeId],
    pub links: &'a [Link],
}

/// One or more arenas as one system.
#[derive(Debug)]
pub(crate) struct Compiled {
    pub system: System,
    /// The arena's own inputs come first, in the order of their symbols.
    pub inputs: IndexVec<InputId, Port>,
    /// For each arena, the component of each of its nodes.
    pub components: Vec<Vec<ComponentId>>,
    /// For each arena, all that it emits and all that other nodes hear from it.
    pub outputs: Vec<BTreeMap<Port, Signal>>,
}

/// A machine's table, with the symbols that were taken out of it.
struct Instance {
    table: Arc<Table>,
    reads: IndexVec<Slot, Symbol>,
    /// The states that emit each symbol.
    emits: BTreeMap<Symbol, Arc<[StateId]>>,
}

struct Compiler<'a, 'b> {
    questions: &'a mut GuardQuestions<'b>,
    components: IndexVec<ComponentId, Component>,
    inputs: IndexSet<Port, FxBuildHasher>,
    tables: IndexSet<Arc<Table>, FxBuildHasher>,
    instances: FxHashMap<*const Machine, Arc<Instance>>,
}

impl Compiled {
    /// All of one arena. That is a pass over the model, which no budget refuses.
    pub fn whole(closed: &ClosedArena, budget: &Budget) -> Result<Compiled, Cancelled> {
        let compile = |questions: &mut GuardQuestions, _: &mut Meter| {
            Ok(Compiled::asking(closed, questions, budget)?)
        };
        GuardQuestions::on(&mut Meter::new(budget), compile).map_err(|_| Cancelled)
    }

    pub(super) fn asking(
        closed: &ClosedArena,
        questions: &mut GuardQuestions,
        budget: &Budget,
    ) -> Result<Compiled, Cancelled> {
        let nodes: Vec<NodeId> = closed.arena.nodes.indices().collect();
        let wiring = Wiring { closed, nodes: &nodes, links: &closed.arena.links };
        Compiled::new(&[wiring], questions, &mut Meter::unlimited(budget)).map_err(|_| Cancelled)
    }

    /// The arenas share their inputs. They must number their symbols alike.
    pub(super) fn new(
        arenas: &[Wiring],
        questions: &mut GuardQuestions,
        meter: &mut Meter,
    ) -> Result<Compiled, Stop> {
        let (components, inputs, tables, instances) = Default::default();
        let mut compiler = Compiler { questions, components, inputs, tables, instances };
        let supplied = sorted(arenas.iter().flat_map(|wiring| &wiring.closed.inputs));
        compiler.inputs.extend(supplied.into_iter().map(|&symbol| Port { symbol, node: None }));
        let (mut components, mut outputs) = (Vec::new(), Vec::new());
        for wiring in arenas {
            let first = compiler.components.next_idx();
            components.push((0..wiring.nodes.len()).map(|at| first + at).collect());
            outputs.push(compiler.add(wiring, meter)?);
        }
        let system = System { components: compiler.components, input_count: compiler.inputs.len() };
        let inputs = compiler.inputs.into_iter().collect();
        Ok(Compiled { system, inputs, components, outputs }.sharing_components())
    }

    /// The state of each node of the first arena.
    pub fn tuple(&self, state: &State) -> Tuple {
        self.components[0].iter().map(|&id| state[id]).collect()
    }

    /// The symbols of a label.
    pub fn symbols(&self, label: &[InputId]) -> SymbolSet {
        label.iter().map(|&input| self.inputs[input].symbol).collect()
    }

    /// Whether the first arena emits the symbol.
    pub fn emission(&self, symbol: Symbol) -> Signal {
        self.outputs[0].get(&Port { symbol, node: None }).cloned().unwrap_or_default()
    }

    /// Whether it emits the symbol or is supplied with it.
    pub fn presence(&self, symbol: Symbol) -> Signal {
        Signal { inputs: self.input(symbol).into_iter().collect(), ..self.emission(symbol) }
    }

    /// The input through which the outside supplies the symbol.
    pub fn input(&self, symbol: Symbol) -> Option<InputId> {
        let at =
            self.inputs.raw.partition_point(|port| port.node.is_none() && port.symbol < symbol);
        (self.inputs.raw.get(at) == Some(&Port { symbol, node: None })).then(|| InputId::new(at))
    }

    /// Makes one component of those that are in lockstep: they are deterministic, have one table,
    /// and read signals that are the same if all such components are in the same state.
    fn sharing_components(mut self) -> Compiled {
        #[derive(PartialEq, Eq, Hash)]
        enum Color<'a> {
            Deterministic(*const Table),
            Alone(ComponentId),
            Signal(&'a [InputId]),
        }
        let components = &self.system.components;
        let mut colors: Vec<Color> = (components.iter_enumerated())
            .map(|(id, component)| match component.table.is_deterministic() {
                true => Color::Deterministic(Arc::as_ptr(&component.table)),
                false => Color::Alone(id),
            })
            .collect();
        let mut state_sets: IndexSet<&[StateId], FxBuildHasher> = IndexSet::default();
        let mut edges = Vec::new();
        let mut edge = |from: usize, label: usize, to: usize| {
            let (from, to) = (StateId::new(from), StateId::new(to));
            edges.push(Transition { from, label: ListIndex::new(label), to });
        };
        for (id, component) in components.iter_enumerated() {
            for (slot, signal) in component.reads.iter_enumerated() {
                edge(id.index(), slot.index(), colors.len());
                for (from, states) in &signal.emitters {
                    edge(colors.len(), state_sets.insert_full(states).0, from.index());
                }
                colors.push(Color::Signal(&signal.inputs));
            }
        }
        // Classes are numbered by their first members, so those of components come first.
        let classes = refine(colors, &edges);
        let shared = |id: ComponentId| ComponentId::new(classes.class_of.raw[id.index()].index());
        let mut kept = IndexVec::new();
        for (id, component) in components.iter_enumerated() {
            if shared(id) == kept.next_idx() {
                kept.push(component.map(shared));
            }
        }
        self.system.components = kept;
        self.components.iter_mut().flatten().for_each(|id| *id = shared(*id));
        let signals = self.outputs.iter_mut().flat_map(BTreeMap::values_mut);
        signals.for_each(|signal| *signal = signal.map(shared));
        self
    }
}

impl Compiler<'_, '_> {
    /// Adds a component for each node, and returns the outputs.
    fn add(&mut self, wiring: &Wiring, meter: &mut Meter) -> Result<BTreeMap<Port, Signal>, Stop> {
        let (arena, first) = (&wiring.closed.arena, self.components.next_idx());
        let component = |node: NodeId| wiring.nodes.binary_search(&node).ok().map(|at| first + at);
        meter.spend(weights::GRAPH_PASS.of(arena.nodes.len() + wiring.links.len()))?;
        let sources = Buckets::new(arena.nodes.len(), wiring.links.iter().map(|l| (l.to, l.from)));
        let mut outputs: BTreeMap<Port, Signal> = BTreeMap::new();

        for (id, &node) in wiring.nodes.iter().enumerate().map(|(at, node)| (first + at, node)) {
            let own = self.instance(arena.machine_of(node), meter)?;
            meter.spend(weights::COMPILED.of(1 + own.reads.len() + own.emits.len()))?;
            let mut reads: IndexVec<Slot, Signal> = IndexVec::with_capacity(own.reads.len());
            for &symbol in &own.reads {
                let is_supplied = wiring.closed.inputs.binary_search(&symbol).is_ok();
                let inputs = is_supplied.then(|| self.input(symbol, None)).into_iter().collect();
                reads.push(Signal { inputs, emitters: Vec::new() });
            }
            for &source in sources.get(node) {
                let speaker = self.instance(arena.machine_of(source), meter)?;
                meter.spend(weights::WIRED_LINK.of(own.reads.len()))?;
                for (signal, &symbol) in reads.iter_mut().zip(&own.reads) {
                    match (speaker.emits.get(&symbol), component(source)) {
                        (None, _) => {}
                        (Some(states), Some(from)) => signal.emitters.push((from, states.clone())),
                        (Some(_), None) => signal.inputs.push(self.input(symbol, Some(source))),
                    }
                }
            }
            reads.iter_mut().for_each(|signal| signal.inputs.sort_unstable());
            self.components.push(Component { table: Arc::clone(&own.table), reads });
            for (&symbol, states) in &own.emits {
                let port = Port { symbol, node: None };
                outputs.entry(port).or_default().emitters.push((id, states.clone()));
            }
        }

        for link in wiring.links.iter().filter(|link| component(link.to).is_none()) {
            let Some(from) = component(link.from) else { continue };
            let speaker = self.instance(arena.machine_of(link.from), meter)?;
            let listener = self.instance(arena.machine_of(link.to), meter)?;
            meter.spend(weights::COMPILED.of(listener.reads.len()))?;
            for (&symbol, states) in
                listener.reads.iter().filter_map(|s| speaker.emits.get_key_value(s))
            {
                let port = Port { symbol, node: Some(link.to) };
                outputs.entry(port).or_default().emitters.push((from, states.clone()));
            }
        }
        Ok(outputs)
    }

    fn input(&mut self, symbol: Symbol, node: Option<NodeId>) -> InputId {
        InputId::new(self.inputs.insert_full(Port { symbol, node }).0)
    }

    fn instance(&mut self, machine: &Machine, meter: &mut Meter) -> Result<Arc<Instance>, Stop> {
        if let Some(known) = self.instances.get(&std::ptr::from_ref(machine)) {
            return Ok(Arc::clone(known));
        }
        let (table, reads) = Table::new(machine);
        let mut emits: BTreeMap<Symbol, Vec<StateId>> = BTreeMap::new();
        meter.spend(weights::COMPILED.of(table.size))?;
        for state in machine.outputs.indices() {
            meter.spend(weights::COMPILED.of(machine.output(state).len()))?;
            machine.output(state).iter().for_each(|&s| emits.entry(s).or_default().push(state));
        }
        let shared = match self.tables.get_index_of(&table) {
            Some(known) => known,
            None => self.tables.insert_full(Arc::new(table.examined(self.questions)?)).0,
        };
        let instance = Arc::new(Instance {
            table: Arc::clone(&self.tables[shared]),
            reads,
            emits: emits.into_iter().map(|(symbol, states)| (symbol, states.into())).collect(),
        });
        self.instances.insert(machine, Arc::clone(&instance));
        Ok(instance)
    }
}
