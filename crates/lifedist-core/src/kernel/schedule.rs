//! Orders the nodes of a graph into steps, each run no more often than its operands change.

use std::collections::{HashMap, HashSet};

use super::graph::{Graph, Id, Node, ONE};
use super::program::{Operation, Pass, Place, Program, Source, Step};
use crate::internal::sort_by_key;

/// What a program is to compute.
pub(super) struct Request<'a> {
    pub inputs: usize,
    /// The number of the caller's columns, with the weights.
    pub columns: usize,
    pub scalars: &'a [Id],
    pub by_row: &'a [Id],
    pub guards: &'a [Id],
    /// Whether the columns stay the same, so that what depends on them alone can be computed once.
    pub prepares: bool,
}

pub(super) fn schedule(graph: &Graph, request: &Request) -> Program {
    let kept = [request.scalars, request.guards].concat();
    let live = needed(graph, &[&kept, request.by_row].concat(), |_| false);
    let is_data = |id: Id| request.prepares && !graph.dependence(id).on_inputs;
    let (totals, others): (Vec<Id>, Vec<Id>) =
        live.iter().filter(|&&id| !graph.on_row(id)).partition(|&&id| graph.node(id).is_total());
    let (data_totals, totals): (Vec<Id>, Vec<Id>) = totals.into_iter().partition(|&id| is_data(id));

    // The place after the inputs takes the parts of a call that nothing reads.
    let (spare, mut scalars) = (request.inputs as Place, vec![0.0; request.inputs + 1]);
    let mut places: HashMap<Id, Place> = HashMap::new();
    for &id in others.iter().chain(&data_totals).chain(&totals) {
        if let Node::Input(index) = graph.node(id) {
            places.insert(id, index as Place);
        } else {
            places.insert(id, scalars.len() as Place);
            scalars.push(graph.value(id).unwrap_or(0.0));
        }
    }

    let (mut before, mut after) = (Vec::new(), Vec::new());
    let place = |id: Id| places.get(&id).copied().unwrap_or(spare);
    let fusions = Fusions::new(graph, &live, &[&kept, request.by_row].concat(), |id| graph.on_row(id));
    for &id in others.iter().filter(|&&id| !fusions.absorbs(id)) {
        let stage = if graph.dependence(id).on_totals { &mut after } else { &mut before };
        let operation = fusions.operation(id, place).or_else(|| operation(graph, id, &live, place, place));
        stage.extend(operation.map(|operation| Step { operation, result: place(id) }));
    }

    let roots = [&totals, request.by_row].concat();
    let prepared: Vec<Id> = needed(graph, &roots, |id| is_data(id) || is_outside_pass(graph, id))
        .into_iter()
        .filter(|&id| is_data(id) && graph.on_row(id) && !matches!(graph.node(id), Node::Column(_)))
        .collect();
    let walk = |prepared| PassBuilder { graph, scalars: &places, columns: request.columns, prepared };
    Program {
        scalars,
        prepare: walk(&[]).pass(&data_totals, &prepared),
        before,
        body: walk(&prepared).pass(&totals, request.by_row),
        after,
        results: request.scalars.iter().map(|id| places[id]).collect(),
        guards: request.guards.iter().map(|id| places[id]).collect(),
    }
}

fn is_outside_pass(graph: &Graph, id: Id) -> bool {
    !graph.on_row(id) && !graph.node(id).is_total()
}

/// The nodes that `roots` need, in order, without looking behind a node that `is_given`.
fn needed(graph: &Graph, roots: &[Id], is_given: impl Fn(Id) -> bool) -> Vec<Id> {
    let mut wanted = vec![false; graph.len() as usize];
    roots.iter().for_each(|&id| wanted[id as usize] = true);
    for id in (0..graph.len()).rev() {
        match graph.node(id) {
            _ if !wanted[id as usize] || is_given(id) => {}
            Node::Call(_, part @ 1.., _) => wanted[(id - part) as usize] = true,
            node => node.operands().into_iter().for_each(|operand| wanted[operand as usize] = true),
        }
    }
    (0..graph.len()).filter(|&id| wanted[id as usize]).collect()
}

/// The nodes that the step of `id` writes: for a call, every part if any but the value is live.
fn written(graph: &Graph, id: Id, live: &[Id]) -> std::ops::Range<Id> {
    let Node::Call(function, 0, _) = graph.node(id) else { return id..id + 1 };
    let end = id + function.parts() as Id;
    if (id + 1..end).any(|part| live.binary_search(&part).is_ok()) { id..end } else { id..id + 1 }
}

/// The work of a node, if it has any of its own.
fn operation<P>(
    graph: &Graph,
    id: Id,
    live: &[Id],
    read: impl Fn(Id) -> P,
    write: impl Fn(Id) -> Place,
) -> Option<Operation<P>> {
    Some(match graph.node(id) {
        Node::Neg(a) => Operation::Neg(read(a)),
        Node::Add(a, b) => Operation::Add(read(a), read(b)),
        Node::Sub(a, b) => Operation::Sub(read(a), read(b)),
        Node::Mul(a, b) => Operation::Mul(read(a), read(b)),
        Node::Div(a, b) => Operation::Div(read(a), read(b)),
        Node::Select(a, b, c, d) => Operation::Select(read(a), read(b), read(c), read(d)),
        Node::Call(function, 0, arguments) => {
            let argument = |i: usize| read(arguments[if i < function.arguments() { i } else { 0 }]);
            let parts = written(graph, id, live).map(write).collect();
            Operation::Call(function, std::array::from_fn(argument), parts)
        }
        Node::Total(ONE, a) => Operation::Total(read(a)),
        Node::Total(a, b) => Operation::TotalOfProduct(read(a), read(b)),
        Node::OutOfRange(a, low, high) => Operation::OutOfRange(read(a), read(low), read(high)),
        Node::Constant(_) | Node::Input(_) | Node::Column(_) | Node::Call(_, 1.., _) => return None,
    })
}

/// The nodes that the step of `id` reads.
fn operands(graph: &Graph, id: Id) -> Vec<Id> {
    if let Node::Call(_, 1.., _) = graph.node(id) { Vec::new() } else { graph.node(id).operands() }
}

/// The sums and differences that take over a product which nothing else uses.
struct Fusions {
    by_sum: HashMap<Id, (Fusion, [Id; 3])>,
    products: HashSet<Id>,
}

#[derive(Clone, Copy)]
enum Fusion {
    Add,
    SubtractOther,
    SubtractProduct,
}

impl Fusions {
    /// Only nodes that are not `elsewhere` take part, and nothing that is `kept` is absorbed.
    fn new(graph: &Graph, live: &[Id], kept: &[Id], elsewhere: impl Fn(Id) -> bool) -> Self {
        let mut uses: HashMap<Id, usize> = HashMap::new();
        for id in live.iter().flat_map(|&id| operands(graph, id)).chain(kept.iter().copied()) {
            *uses.entry(id).or_default() += 1;
        }
        let mut all = Self { by_sum: HashMap::new(), products: HashSet::new() };
        for &id in live.iter().filter(|&&id| !elsewhere(id)) {
            let choices = match graph.node(id) {
                Node::Add(a, b) => [(b, a, Fusion::Add), (a, b, Fusion::Add)],
                Node::Sub(a, b) => [(b, a, Fusion::SubtractProduct), (a, b, Fusion::SubtractOther)],
                _ => continue,
            };
            for (product, other, fusion) in choices {
                if let Node::Mul(a, b) = graph.node(product)
                    && !elsewhere(product)
                    && uses[&product] == 1
                {
                    all.by_sum.insert(id, (fusion, [a, b, other]));
                    all.products.insert(product);
                    break;
                }
            }
        }
        all
    }

    fn absorbs(&self, id: Id) -> bool {
        self.products.contains(&id)
    }

    fn operands(&self, id: Id) -> Option<[Id; 3]> {
        Some(self.by_sum.get(&id)?.1)
    }

    fn operation<P>(&self, id: Id, read: impl Fn(Id) -> P) -> Option<Operation<P>> {
        let &(fusion, operands) = self.by_sum.get(&id)?;
        let [a, b, c] = operands.map(read);
        Some(match fusion {
            Fusion::Add => Operation::MulAdd(a, b, c),
            Fusion::SubtractOther => Operation::MulSub(a, b, c),
            Fusion::SubtractProduct => Operation::SubMul(a, b, c),
        })
    }
}

/// Builds one pass over the rows, from the values that are computed before it starts.
struct PassBuilder<'a> {
    graph: &'a Graph,
    scalars: &'a HashMap<Id, Place>,
    columns: usize,
    prepared: &'a [Id],
}

impl PassBuilder<'_> {
    fn given(&self, id: Id) -> Option<Source> {
        match self.graph.node(id) {
            _ if is_outside_pass(self.graph, id) => Some(Source::Scalar(self.scalars[&id])),
            Node::Column(index) => Some(Source::Column(index)),
            _ => Some(Source::Column((self.columns + self.prepared.binary_search(&id).ok()?) as Place)),
        }
    }

    fn pass(&self, totals: &[Id], stores: &[Id]) -> Pass {
        let (graph, is_given) = (self.graph, |id: Id| self.given(id).is_some());
        let live = needed(graph, &[totals, stores].concat(), is_given);
        let mut order: Vec<Id> = live.iter().copied().filter(|&id| !is_given(id)).collect();
        let fusions = Fusions::new(graph, &order, stores, is_given);
        order.retain(|&id| !fusions.absorbs(id) && !matches!(graph.node(id), Node::Call(_, 1.., _)));
        // A total runs as soon as its operands exist, which frees their registers.
        let ready = |id: Id| operands(graph, id).into_iter().filter(|&id| graph.on_row(id)).max();
        sort_by_key(&mut order, |&id| (if graph.node(id).is_total() { ready(id) } else { Some(id) }, id));

        let reads = |id: Id| fusions.operands(id).map_or_else(|| operands(graph, id), Vec::from);
        let mut registers =
            Registers::new(order.iter().flat_map(|&id| reads(id)).chain(stores.iter().copied()));
        let (mut steps, first_total) = (Vec::new(), totals.first().map_or(0, |id| self.scalars[id]));
        for id in order {
            let is_total = graph.node(id).is_total();
            let outputs = if is_total { 0..0 } else { written(graph, id, &live) };
            outputs.clone().for_each(|output| registers.assign(output));
            let write = |id: Id| registers.places[&id];
            let read = |id: Id| self.given(id).unwrap_or_else(|| Source::Register(write(id)));
            let result = if is_total { self.scalars[&id] - first_total } else { write(id) };
            let operation = fusions.operation(id, read).or_else(|| operation(graph, id, &live, read, write));
            steps.extend(operation.map(|operation| Step { operation, result }));
            reads(id).into_iter().for_each(|operand| registers.note_use(operand));
            outputs.for_each(|output| registers.free_if_unused(output));
        }
        let read = |id: Id| self.given(id).unwrap_or_else(|| Source::Register(registers.places[&id]));
        steps.extend(
            stores
                .iter()
                .zip(0..)
                .map(|(&id, result)| Step { operation: Operation::Store(read(id)), result }),
        );
        let totals = first_total as usize..first_total as usize + totals.len();
        Pass { steps, totals, stores: stores.len(), registers: registers.count as usize }
    }
}

/// Hands out registers, and takes them back after their last use so that they stay in cache.
#[derive(Default)]
struct Registers {
    places: HashMap<Id, Place>,
    uses: HashMap<Id, usize>,
    free: Vec<Place>,
    count: Place,
}

impl Registers {
    fn new(reads: impl Iterator<Item = Id>) -> Self {
        let mut registers = Self::default();
        reads.for_each(|id| *registers.uses.entry(id).or_default() += 1);
        registers
    }

    fn assign(&mut self, id: Id) {
        let place = self.free.pop().unwrap_or(self.count);
        self.count = self.count.max(place + 1);
        self.places.insert(id, place);
    }

    fn note_use(&mut self, id: Id) {
        self.uses.entry(id).and_modify(|uses| *uses -= 1);
        self.free_if_unused(id);
    }

    fn free_if_unused(&mut self, id: Id) {
        if self.uses.get(&id).is_none_or(|&uses| uses == 0) {
            self.free.extend(self.places.remove(&id));
        }
    }
}
