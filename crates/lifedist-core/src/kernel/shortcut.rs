//! A formula without its far-tail branches.
//!
//! Lanes compute both sides of every choice, yet most choices only guard against underflow or
//! overflow in a tail that data seldom reach. A formula is first tried without those, while watching
//! for a row that would have needed one.

use std::collections::{BTreeMap, BTreeSet};

use super::graph::{Graph, Id, Node};
use crate::real::{NEGLIGIBLE, NEGLIGIBLE_LN};

/// A choice against a positive constant no larger than this marks a far tail.
pub const RARE: f64 = NEGLIGIBLE;
/// A choice against a constant this large is a guard against overflow.
const HUGE: f64 = 1e15;

/// The formula of `result` for ordinary rows, and totals that are 0 if every row is one.
pub(super) fn for_ordinary_rows(graph: &mut Graph, result: Id) -> (Id, Vec<Id>) {
    // For each node: its ordinary form, and the choices that this form takes for granted.
    let mut forms: Vec<(Id, BTreeSet<Id>)> = Vec::new();
    let mut assumptions: BTreeMap<Id, (Id, f64, f64)> = BTreeMap::new();
    for id in 0..=result {
        let (node, of) = (graph.node(id), |id: Id| forms[id as usize].0);
        let (mut used, mut assumed) = (node.operands(), BTreeSet::new());
        let form = match node {
            Node::Select(a, limit, then, otherwise) => {
                match graph.value(limit).filter(|_| graph.on_row(of(a))).and_then(ordinary_range) {
                    Some((low, high)) => {
                        let usual = if low == f64::NEG_INFINITY { then } else { otherwise };
                        assumptions.insert(id, (of(a), low, high));
                        (used, assumed) = (vec![a, usual], BTreeSet::from([id]));
                        of(usual)
                    }
                    None => graph.select(of(a), of(limit), of(then), of(otherwise)),
                }
            }
            Node::Neg(a) => graph.neg(of(a)),
            Node::Add(a, b) => graph.add(of(a), of(b)),
            Node::Sub(a, b) => graph.sub(of(a), of(b)),
            Node::Mul(a, b) => graph.mul(of(a), of(b)),
            Node::Div(a, b) => graph.div(of(a), of(b)),
            Node::Call(function, 0, arguments) => graph.call(function, arguments.map(of)),
            _ => id,
        };
        assumed.extend(used.iter().flat_map(|&operand| &forms[operand as usize].1));
        forms.push((form, assumed));
    }
    let (form, assumed) = forms.swap_remove(result as usize);
    (form, guards(graph, assumed.iter().map(|choice| assumptions[choice])))
}

/// Where a value usually lies that is compared with `limit`, if that marks a far tail.
fn ordinary_range(limit: f64) -> Option<(f64, f64)> {
    if limit >= HUGE {
        return Some((f64::NEG_INFINITY, limit));
    }
    let is_tiny = limit > 0.0 && limit <= RARE;
    (is_tiny || (limit <= NEGLIGIBLE_LN && limit.is_finite())).then_some((limit, f64::INFINITY))
}

/// One range check for each node, which joins every bound assumed of it or of its negative.
fn guards(graph: &mut Graph, assumptions: impl Iterator<Item = (Id, f64, f64)>) -> Vec<Id> {
    let mut ranges: BTreeMap<Id, (f64, f64)> = BTreeMap::new();
    for (id, low, high) in assumptions {
        let (id, low, high) =
            if let Node::Neg(id) = graph.node(id) { (id, -high, -low) } else { (id, low, high) };
        let range = ranges.entry(id).or_insert((low, high));
        *range = (range.0.max(low), range.1.min(high));
    }
    let guard = |(id, (low, high)): (Id, (f64, f64))| {
        let [low, high] = [low, high].map(|bound| graph.constant(bound));
        graph.insert(Node::OutOfRange(id, low, high))
    };
    ranges.into_iter().map(guard).collect()
}
