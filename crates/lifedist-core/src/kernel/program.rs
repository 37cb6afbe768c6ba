//! Orders the nodes of a graph into steps, each run no more often than its operands change.

use std::collections::{HashMap, HashSet};

use smallvec::SmallVec;

use super::function::{Function, MOST_ARGUMENTS};
use super::graph::{Graph, Id, Node, ONE};

/// A place among the scalars, or in a pass a register.
pub(super) type Place = u32;

#[derive(Clone, Debug)]
pub(super) enum Operation {
    Neg(Place),
    Add(Place, Place),
    Sub(Place, Place),
    Mul(Place, Place),
    Div(Place, Place),
    /// a b + c.
    MulAdd(Place, Place, Place),
    /// a b - c.
    MulSub(Place, Place, Place),
    /// c - a b.
    SubMul(Place, Place, Place),
    Select(Place, Place, Place, Place),
    /// The places are those of the value alone, or of every part.
    Call(Function, [Place; MOST_ARGUMENTS], SmallVec<[Place; 4]>),
    /// Reads a column: those of the caller first, then the prepared ones.
    Load(usize),
    /// Writes a register to a column of the output.
    Store(Place, usize),
    /// Adds the weighted sum of a register to a total.
    Total(Place, usize),
    /// The same for the product of two.
    TotalOfProduct(Place, Place, usize),
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub operation: Operation,
    pub result: Place,
}

/// One walk over the rows. Its first registers hold scalars, and the next the weights.
#[derive(Clone, Debug, Default)]
pub(super) struct Pass {
    pub steps: Vec<Step>,
    /// The scalar that each of the first registers holds.
    pub scalars: Vec<Place>,
    /// The scalar that each total goes to.
    pub totals: Vec<Place>,
    pub stores: usize,
    pub registers: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Program {
    /// The scalars before any step: the inputs come first, and the constants are in place.
    pub scalars: Vec<f64>,
    /// Once per sample: what depends on the data alone.
    pub prepare: Pass,
    /// Once per evaluation: what depends on the inputs alone.
    pub before: Vec<Step>,
    pub body: Pass,
    /// Once per evaluation: what depends on the totals.
    pub after: Vec<Step>,
    /// Where the scalar results end up.
    pub results: Vec<Place>,
}

/// Schedules `results` as scalars, or with `by_row` as one output column each.
pub(super) fn schedule(graph: &Graph, inputs: usize, results: &[Id], by_row: bool) -> Program {
    let live = needed(graph, results, |_| false);
    let mut program = Program { scalars: vec![0.0; inputs], ..Program::default() };
    let mut places: HashMap<Id, Place> = HashMap::new();
    for &id in live.iter().filter(|&&id| !graph.on_row(id)) {
        if let Node::Input(index) = graph.node(id) {
            places.insert(id, index as Place);
        } else {
            places.insert(id, program.scalars.len() as Place);
            program.scalars.push(graph.value(id).unwrap_or(0.0));
        }
    }
    let spare = program.scalars.len() as Place;
    program.scalars.push(0.0);
    for &id in live.iter().filter(|&&id| !graph.on_row(id)) {
        let place = |id: Id| places.get(&id).copied();
        if let Some(operation) = operation(graph, id, &live, |id| place(id).unwrap_or(spare)) {
            let stage = if graph.dependence(id).on_totals { &mut program.after } else { &mut program.before };
            stage.push(Step { operation, result: places[&id] });
        }
    }

    let is_data = |id: Id| !graph.dependence(id).on_inputs;
    let totals = live.iter().filter(|&&id| matches!(graph.node(id), Node::Total(..)));
    let (data_totals, totals): (Vec<Id>, Vec<Id>) = totals.partition(|&&id| is_data(id));
    let stores = if by_row { results } else { &[] };
    let in_body = needed(graph, &[&totals, stores].concat(), |id| is_data(id) || is_outside_pass(graph, id));
    let prepared: Vec<Id> = (in_body.into_iter())
        .filter(|&id| is_data(id) && graph.on_row(id) && !matches!(graph.node(id), Node::Column(_)))
        .collect();
    program.prepare = pass(graph, &places, &data_totals, &prepared, &[]);
    program.body = pass(graph, &places, &totals, stores, &prepared);
    program.results = if by_row { Vec::new() } else { results.iter().map(|id| places[id]).collect() };
    program
}

/// How many columns a caller can have. The prepared ones are numbered from here.
pub(super) const MOST_COLUMNS: usize = 1 << 10;

fn is_outside_pass(graph: &Graph, id: Id) -> bool {
    !graph.on_row(id) && !matches!(graph.node(id), Node::Total(..))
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

/// The arithmetic of a node, if it has any of its own.
fn operation(graph: &Graph, id: Id, live: &[Id], place: impl Fn(Id) -> Place) -> Option<Operation> {
    Some(match graph.node(id) {
        Node::Neg(a) => Operation::Neg(place(a)),
        Node::Add(a, b) => Operation::Add(place(a), place(b)),
        Node::Sub(a, b) => Operation::Sub(place(a), place(b)),
        Node::Mul(a, b) => Operation::Mul(place(a), place(b)),
        Node::Div(a, b) => Operation::Div(place(a), place(b)),
        Node::Select(a, b, c, d) => Operation::Select(place(a), place(b), place(c), place(d)),
        Node::Call(function, 0, arguments) => {
            let arguments =
                std::array::from_fn(|i| place(arguments[if i < function.arguments() { i } else { 0 }]));
            Operation::Call(function, arguments, written(graph, id, live).map(&place).collect())
        }
        _ => return None,
    })
}

/// A sum or difference that takes over a product which nothing else uses.
#[derive(Clone, Copy)]
struct Fusion {
    product: Id,
    operands: [Id; 3],
    operation: fn(Place, Place, Place) -> Operation,
}

fn fusion(graph: &Graph, id: Id, is_free: impl Fn(Id) -> bool) -> Option<Fusion> {
    let fuse = |product: Id, other: Id, operation| match graph.node(product) {
        Node::Mul(a, b) if is_free(product) => Some(Fusion { product, operands: [a, b, other], operation }),
        _ => None,
    };
    match graph.node(id) {
        Node::Add(a, b) => fuse(b, a, Operation::MulAdd as _).or_else(|| fuse(a, b, Operation::MulAdd as _)),
        Node::Sub(a, b) => fuse(b, a, Operation::SubMul as _).or_else(|| fuse(a, b, Operation::MulSub as _)),
        _ => None,
    }
}

fn pass(graph: &Graph, scalars: &HashMap<Id, Place>, totals: &[Id], stores: &[Id], prepared: &[Id]) -> Pass {
    let column = |id: Id| match graph.node(id) {
        Node::Column(index) => Some(index as usize),
        _ => prepared.binary_search(&id).ok().map(|index| MOST_COLUMNS + index),
    };
    let is_given = |id: Id| is_outside_pass(graph, id) || column(id).is_some();
    let live = needed(graph, &[totals, stores].concat(), is_given);
    let operands = |id: Id| match graph.node(id) {
        Node::Call(_, 1.., _) => Vec::new(),
        node => {
            if is_given(id) {
                Vec::new()
            } else {
                node.operands()
            }
        }
    };
    let mut uses: HashMap<Id, usize> = HashMap::new();
    for id in live.iter().flat_map(|&id| operands(id)).chain(stores.iter().copied()) {
        *uses.entry(id).or_default() += 1;
    }
    let fusions: HashMap<Id, Fusion> = (live.iter().filter(|&&id| !is_given(id)))
        .filter_map(|&id| Some((id, fusion(graph, id, |product| !is_given(product) && uses[&product] == 1)?)))
        .collect();

    let (given, mut order): (Vec<Id>, Vec<Id>) = live.iter().partition(|&&id| is_outside_pass(graph, id));
    order.retain(|&id| column(id).is_some() || !matches!(graph.node(id), Node::Call(_, 1.., _)));
    let fused: HashSet<Id> = fusions.values().map(|fusion| fusion.product).collect();
    order.retain(|id| !fused.contains(id));
    // A total runs as soon as its operands exist, which frees their registers.
    order.sort_by_key(|&id| {
        if let Node::Total(a, b) = graph.node(id) { (ready(graph, a, b), id) } else { (id, id) }
    });

    let mut registers = Registers::new(&given, uses);
    let mut steps = Vec::new();
    for id in order {
        let outputs = if is_given(id) { id..id + 1 } else { written(graph, id, &live) };
        let outputs: Vec<Id> = outputs.collect();
        outputs.iter().for_each(|&output| registers.assign(output));
        let place = |id: Id| registers.places[&id];
        let total = || totals.iter().position(|&total| total == id).unwrap_or_default();
        let operation = match (column(id), fusions.get(&id), graph.node(id)) {
            (Some(index), ..) => Some(Operation::Load(index)),
            (_, Some(Fusion { operands: [a, b, c], operation, .. }), _) => {
                Some(operation(place(*a), place(*b), place(*c)))
            }
            (.., Node::Total(ONE, a)) => Some(Operation::Total(place(a), total())),
            (.., Node::Total(a, b)) => Some(Operation::TotalOfProduct(place(a), place(b), total())),
            _ => operation(graph, id, &live, place),
        };
        steps.extend(operation.map(|operation| Step { operation, result: place(id) }));
        let read = fusions.get(&id).map_or_else(|| operands(id), |fusion| fusion.operands.to_vec());
        read.into_iter().for_each(|operand| registers.note_use(operand));
        outputs.into_iter().for_each(|output| registers.free_if_unused(output));
    }
    let store = |(index, id)| Step { operation: Operation::Store(registers.places[id], index), result: 0 };
    steps.extend(stores.iter().enumerate().map(store));
    Pass {
        steps,
        scalars: given.iter().map(|id| scalars[id]).collect(),
        totals: totals.iter().map(|id| scalars[id]).collect(),
        stores: stores.len(),
        registers: registers.count as usize,
    }
}

fn ready(graph: &Graph, a: Id, b: Id) -> Id {
    [a, b].into_iter().filter(|&id| graph.on_row(id)).max().unwrap_or_default()
}

/// Hands out registers, and takes them back after their last use so that they stay in cache.
struct Registers {
    places: HashMap<Id, Place>,
    uses: HashMap<Id, usize>,
    free: Vec<Place>,
    reserved: Place,
    count: Place,
}

impl Registers {
    fn new(scalars: &[Id], uses: HashMap<Id, usize>) -> Self {
        let reserved = scalars.len() as Place + 1;
        Self {
            places: scalars.iter().copied().zip(0..).collect(),
            uses,
            free: Vec::new(),
            reserved,
            count: reserved,
        }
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
        let place = self.places[&id];
        if place >= self.reserved && self.uses.get(&id).is_none_or(|&uses| uses == 0) {
            self.free.push(place);
        }
    }
}
