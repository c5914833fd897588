//! Strongly connected components of a dependency graph.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::formula::Pred;

/// The components of `nodes`, each after those that it depends on. Edges that leave `nodes` are ignored.
pub fn components<'a>(
    nodes: impl IntoIterator<Item = &'a Pred>,
    depends_on: impl Fn(&Pred) -> Vec<Pred>,
) -> Vec<Vec<Pred>> {
    let mut graph = DiGraph::<&Pred, ()>::new();
    let nodes: Vec<&Pred> = nodes.into_iter().collect();
    let indices: FxHashMap<&Pred, NodeIndex> = nodes.iter().map(|&node| (node, graph.add_node(node))).collect();
    for node in nodes {
        for used in depends_on(node).iter().filter_map(|used| indices.get(used)) {
            graph.add_edge(indices[node], *used, ());
        }
    }
    // Unlike Tarjan's in this crate, this algorithm does not recurse, so long chains are safe.
    let members = |mut component: Vec<NodeIndex>| {
        component.sort();
        component.into_iter().map(|index| graph[index].clone()).collect()
    };
    kosaraju_scc(&graph).into_iter().map(members).collect()
}
