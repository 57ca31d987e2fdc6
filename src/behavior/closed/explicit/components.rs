//! Strongly connected components, by Tarjan's algorithm without recursion.

use index_vec::Idx;

/// Calls `found` with each component that the roots lead to, after all that it leads to.
pub(super) fn for_each_component<V: Idx, I: Iterator<Item = V>>(
    vertex_count: usize,
    roots: impl IntoIterator<Item = V>,
    successors: impl Fn(V) -> I,
    mut found: impl FnMut(&[V]),
) {
    const UNSEEN: u32 = 0;
    const DONE: u32 = u32::MAX;
    // For an open vertex, the lowest place in `open`, from 1, that it is known to lead back to.
    let mut low = vec![UNSEEN; vertex_count];
    let mut open: Vec<V> = Vec::new();
    let mut calls: Vec<(V, u32, I)> = Vec::new();
    for root in roots {
        let mut next = Some(root);
        loop {
            match next {
                Some(vertex) if low[vertex.index()] == UNSEEN => {
                    open.push(vertex);
                    low[vertex.index()] = open.len() as u32;
                    calls.push((vertex, open.len() as u32, successors(vertex)));
                }
                Some(vertex) => {
                    if let Some((caller, ..)) = calls.last() {
                        low[caller.index()] = low[caller.index()].min(low[vertex.index()]);
                    }
                }
                None => {
                    let Some((vertex, place, _)) = calls.pop() else { break };
                    if low[vertex.index()] == place {
                        found(&open[place as usize - 1..]);
                        open.drain(place as usize - 1..).for_each(|done| low[done.index()] = DONE);
                    }
                    next = Some(vertex);
                    continue;
                }
            }
            next = calls.last_mut().and_then(|(_, _, rest)| rest.next());
        }
    }
}
