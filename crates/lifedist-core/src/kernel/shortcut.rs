//! A formula without its far-tail branches.
//!
//! Lanes compute both sides of every choice, yet most choices only guard against underflow or
//! overflow in a tail that data seldom reach. A sum is first tried without those, while counting
//! the rows that would have needed one.

use super::graph::{Graph, Id, Node, ONE, ZERO};
use crate::real::{NEGLIGIBLE, NEGLIGIBLE_LN};

/// A choice against a constant this large is a guard against overflow.
const HUGE: f64 = 1e15;

/// The formula of `result` for ordinary rows, and one that is positive at any other row.
pub(super) fn for_ordinary_rows(graph: &mut Graph, result: Id) -> (Id, Id) {
    // For each node: its ordinary form, and the tests that this form rests on.
    let mut forms: Vec<(Id, Vec<Id>)> = Vec::new();
    for id in 0..=result {
        let (node, of) = (graph.node(id), |id: Id| forms[id as usize].0);
        let (mut used, mut tests) = (node.operands(), Vec::new());
        let form = match node {
            Node::Select(a, limit, then, otherwise) => match graph.value(limit).filter(|_| graph.on_row(a)) {
                Some(bound)
                    if bound <= NEGLIGIBLE_LN || (bound > 0.0 && bound <= NEGLIGIBLE) || bound >= HUGE =>
                {
                    let (usual, low, high) =
                        if bound < HUGE { (otherwise, limit, of(a)) } else { (then, of(a), limit) };
                    (used, tests) = (vec![a, usual], vec![graph.select(low, high, ZERO, ONE)]);
                    of(usual)
                }
                _ => graph.select(of(a), of(limit), of(then), of(otherwise)),
            },
            Node::Neg(a) => graph.neg(of(a)),
            Node::Add(a, b) => graph.add(of(a), of(b)),
            Node::Sub(a, b) => graph.sub(of(a), of(b)),
            Node::Mul(a, b) => graph.mul(of(a), of(b)),
            Node::Div(a, b) => graph.div(of(a), of(b)),
            Node::Call(function, 0, arguments) => graph.call(function, arguments.map(of)),
            _ => id,
        };
        tests.extend(used.iter().flat_map(|&operand| &forms[operand as usize].1));
        tests.sort_unstable();
        tests.dedup();
        forms.push((form, tests));
    }
    let (form, tests) = forms.swap_remove(result as usize);
    (form, tests.into_iter().fold(ZERO, |sum, test| graph.add(sum, test)))
}
