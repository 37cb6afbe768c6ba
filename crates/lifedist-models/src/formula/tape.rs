//! A formula as a list of arithmetic steps, which runs over any [`Real`].
//!
//! Over doubles it gives a value. Over the kernel's symbols it is recorded, differentiated and
//! vectorised like the formula of a built-in family.

use std::collections::HashMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use lifedist_core::{Family, Model, Real, Tails};
use smallvec::SmallVec;

use super::algebra::Bits;
use crate::mills;

/// The place of a step, and of its result.
pub type Slot = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Number(Bits),
    Time,
    Parameter(usize),
    Neg,
    Add,
    Mul,
    Div,
    Exp,
    ExpM1,
    Ln,
    Ln1p,
    Ln1mExp,
    Ln1pExp,
    Sqrt,
    Atan,
    Sin,
    LnGamma,
    LnGammaExcess,
    LnNormalCdf,
    /// See [`mills::ln_fall`].
    LnMillsFall,
    GammaLnOdds,
    BetaLnOdds,
    /// The third operand if the first is below the second, else the fourth.
    Select,
    /// The second operand if the first is below the limit, else the third. The second is seldom
    /// needed, and the limit must be one that the kernel takes for a far tail.
    RarelyBelow(Bits),
    /// The same if the first operand is not below the limit, as a NaN is not.
    RarelyAbove(Bits),
    /// Of a model, at the time and the parameters that are its operands.
    LnCdf(usize),
    LnSf(usize),
    LnPdf(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Step {
    operation: Operation,
    operands: SmallVec<[Slot; 4]>,
}

/// sin x for |x| up to 5 pi / 2, and NaN further out. The kernel has no sine of its own.
fn sin<R: Real>(x: R) -> R {
    let turned = x.if_below(-PI, x + TAU, x.if_below(PI, x, x - TAU));
    let folded = turned.if_below(-FRAC_PI_2, -turned - PI, turned.if_below(FRAC_PI_2, turned, -turned + PI));
    let series = (1..=11)
        .rev()
        .fold(R::from(1.0), |sum, k| -(sum * folded * folded / f64::from(2 * k * (2 * k + 1))) + 1.0);
    x.abs().if_below(TAU + FRAC_PI_2, folded * series, f64::NAN)
}

/// A formula of `model` at the time and parameters in `x`, with the right value outside its support.
fn of_model<R: Real>(model: &Model, x: &[R], [before, after]: [f64; 2], formula: impl Fn(&[R], R) -> R) -> R {
    let ((lower, upper), t) = (model.support().ends(), x[0]);
    let inside = formula(&x[1..], t);
    // The comparisons are turned so that a NaN stays one.
    let inside = if lower.is_finite() { t.if_below(f64::from_bits(1), before, inside) } else { inside };
    if upper.is_finite() { R::from(upper.next_down()).if_below(t, after, inside) } else { inside }
}

impl Step {
    #[inline(always)]
    fn run<R: Real>(&self, results: &[R], models: &[Model], p: &[R], t: R) -> R {
        let x = |k: usize| results[self.operands[k]];
        let all = || self.operands.iter().map(|&slot| results[slot]).collect::<SmallVec<[R; 6]>>();
        const NONE: f64 = f64::NEG_INFINITY;
        match self.operation {
            Operation::Number(bits) => R::from(bits.get()),
            Operation::Time => t,
            Operation::Parameter(index) => p.get(index).copied().unwrap_or(R::from(f64::NAN)),
            Operation::Neg => -x(0),
            Operation::Add => x(0) + x(1),
            Operation::Mul => x(0) * x(1),
            Operation::Div => x(0) / x(1),
            Operation::Exp => x(0).exp(),
            Operation::ExpM1 => x(0).exp_m1(),
            Operation::Ln => x(0).ln(),
            Operation::Ln1p => x(0).ln_1p(),
            Operation::Ln1mExp => x(0).ln_1m_exp(),
            Operation::Ln1pExp => x(0).ln_1p_exp(),
            Operation::Sqrt => x(0).sqrt(),
            Operation::Atan => x(0).atan(),
            Operation::Sin => sin(x(0)),
            Operation::LnGamma => R::from(0.0).if_below(x(0), x(0).lgamma(), f64::NAN),
            Operation::LnGammaExcess => x(0).lgamma_excess(),
            Operation::LnNormalCdf => x(0).ln_normal_cdf(),
            Operation::LnMillsFall => mills::ln_fall(x(0), x(1)),
            Operation::GammaLnOdds => R::gamma_ln_odds(x(0), x(1)),
            Operation::BetaLnOdds => R::beta_ln_odds(x(0), x(1), x(2)),
            Operation::Select => x(0).if_below(x(1), x(2), x(3)),
            Operation::RarelyBelow(limit) => x(0).if_below(limit.get(), x(1), x(2)),
            Operation::RarelyAbove(limit) => x(0).if_below(limit.get(), x(2), x(1)),
            Operation::LnCdf(k) => {
                of_model(&models[k], &all(), [NONE, 0.0], |p, t| models[k].ln_tails(p, t).ln_cdf)
            }
            Operation::LnSf(k) => {
                of_model(&models[k], &all(), [0.0, NONE], |p, t| models[k].ln_tails(p, t).ln_sf)
            }
            Operation::LnPdf(k) => of_model(&models[k], &all(), [NONE, NONE], |p, t| models[k].ln_pdf(p, t)),
        }
    }

    /// The operands that its value comes from, which for a choice is the branch taken.
    fn used(&self, results: &[f64]) -> &[Slot] {
        let is_below = |limit: f64| results[self.operands[0]] < limit;
        let branch = match self.operation {
            Operation::Select => 3 - usize::from(is_below(results[self.operands[1]])),
            Operation::RarelyBelow(limit) => 2 - usize::from(is_below(limit.get())),
            Operation::RarelyAbove(limit) => 1 + usize::from(is_below(limit.get())),
            _ => return &self.operands,
        };
        &self.operands[branch..=branch]
    }

    fn is_rare_choice(&self) -> bool {
        matches!(self.operation, Operation::RarelyBelow(_) | Operation::RarelyAbove(_))
    }

    /// Whether it is known not to need its rare branch. That is never known of a symbol.
    #[inline(always)]
    fn is_ordinary<R: Real>(&self, results: &[R]) -> bool {
        match self.operation {
            Operation::RarelyBelow(limit) => R::is_known_to_reach(results[self.operands[0]], limit.get()),
            Operation::RarelyAbove(limit) => {
                R::is_known_to_reach(-results[self.operands[0]], -limit.get().next_down())
            }
            _ => true,
        }
    }
}

/// The steps of all the formulas of a law, without repeats.
pub struct Tape {
    steps: Vec<Step>,
    known: HashMap<Step, Slot>,
    pub models: Vec<Model>,
}

impl Tape {
    pub fn new(models: Vec<Model>) -> Self {
        Self { steps: Vec::new(), known: HashMap::new(), models }
    }

    pub fn constant(&self, slot: Slot) -> Option<f64> {
        if let Operation::Number(bits) = self.steps[slot].operation { Some(bits.get()) } else { None }
    }

    pub fn number(&mut self, value: f64) -> Slot {
        self.push(Operation::Number(Bits::of(value)), &[])
    }

    pub fn push(&mut self, operation: Operation, operands: &[Slot]) -> Slot {
        let constants: SmallVec<[Option<f64>; 4]> =
            operands.iter().map(|&slot| self.constant(slot)).collect();
        let step = Step { operation, operands: operands.into() };
        match (operation, &constants[..]) {
            (Operation::Add, [Some(0.0), _]) | (Operation::Mul, [Some(1.0), _]) => return operands[1],
            (Operation::Add, [_, Some(0.0)]) | (Operation::Mul | Operation::Div, [_, Some(1.0)]) => {
                return operands[0];
            }
            (Operation::Mul, [Some(-1.0), _]) => return self.push(Operation::Neg, &operands[1..]),
            (Operation::Neg, _) if self.steps[operands[0]].operation == Operation::Neg => {
                return self.steps[operands[0]].operands[0];
            }
            (Operation::Select, [Some(value), Some(limit), ..]) => {
                return operands[if value < limit { 2 } else { 3 }];
            }
            (Operation::Select, _) if operands[2] == operands[3] => return operands[2],
            _ if step.is_rare_choice() && operands[1] == operands[2] => return operands[1],
            (_, [_, ..]) if constants.iter().all(Option::is_some) => {
                let alone = Step { operation, operands: (0..operands.len()).collect() };
                let values: Vec<f64> = constants.into_iter().flatten().collect();
                return self.number(alone.run(&values, &self.models, &[], 0.0));
            }
            _ => {}
        }
        *self.known.entry(step).or_insert_with_key(|step| {
            self.steps.push(step.clone());
            self.steps.len() - 1
        })
    }

    /// Appends to `results` the values of the steps that it does not have yet.
    pub fn catch_up(&self, results: &mut Vec<f64>, p: &[f64], t: f64) {
        for step in &self.steps[results.len()..] {
            results.push(step.run(results, &self.models, p, t));
        }
    }

    /// The steps that `outputs` need, and the places of the outputs among them.
    fn needed<const N: usize>(&self, outputs: [Slot; N], with_rare: bool) -> (Vec<Step>, [Slot; N]) {
        let operands = |step: &Step| {
            let mut operands = step.operands.clone();
            if step.is_rare_choice() && !with_rare {
                operands[1] = operands[2];
            }
            operands
        };
        let mut is_needed = vec![false; self.steps.len()];
        outputs.iter().for_each(|&slot| is_needed[slot] = true);
        for (slot, step) in self.steps.iter().enumerate().rev() {
            if is_needed[slot] {
                operands(step).into_iter().for_each(|operand| is_needed[operand] = true);
            }
        }
        let (mut steps, mut places) = (Vec::new(), vec![0; self.steps.len()]);
        for (slot, step) in self.steps.iter().enumerate().filter(|&(slot, _)| is_needed[slot]) {
            places[slot] = steps.len();
            steps.push(Step {
                operation: step.operation,
                operands: operands(step).into_iter().map(|slot| places[slot]).collect(),
            });
        }
        (steps, outputs.map(|slot| places[slot]))
    }

    pub fn program<const N: usize>(&self, outputs: [Slot; N]) -> Program<N> {
        Program {
            versions: [false, true].map(|with_rare| self.needed(outputs, with_rare)),
            models: self.models.clone(),
        }
    }
}

/// The steps of `N` results.
pub struct Program<const N: usize> {
    /// Without the rare branches, then with them.
    versions: [(Vec<Step>, [Slot; N]); 2],
    models: Vec<Model>,
}

impl<const N: usize> Program<N> {
    pub fn steps(&self) -> usize {
        self.versions[1].0.len()
    }

    pub fn run<R: Real>(&self, p: &[R], t: R) -> [R; N] {
        let [ordinary, whole] = &self.versions;
        let mut results = SmallVec::<[R; 96]>::new();
        let is_ordinary = ordinary.0.iter().all(|step| {
            results.push(step.run(&results, &self.models, p, t));
            step.is_ordinary(&results)
        });
        if is_ordinary {
            return ordinary.1.map(|slot| results[slot]);
        }
        results.clear();
        whole.0.iter().for_each(|step| results.push(step.run(&results, &self.models, p, t)));
        whole.1.map(|slot| results[slot])
    }
}

impl Program<2> {
    /// Whether the first result is not a number because it needs the logarithm or the root of a
    /// negative one, and not because something overflowed.
    pub fn leaves_domain(&self, p: &[f64], t: f64) -> bool {
        let (steps, [mut slot, _]) = (&self.versions[1].0, self.versions[1].1);
        let mut results: Vec<f64> = Vec::new();
        steps.iter().for_each(|step| results.push(step.run(&results, &self.models, p, t)));
        while let Some(operand) = steps[slot].used(&results).iter().find(|&&slot| results[slot].is_nan()) {
            slot = *operand;
        }
        use Operation::{Ln, Ln1p, Sqrt};
        results[slot].is_nan() && matches!(steps[slot].operation, Ln | Ln1p | Sqrt)
    }

    pub fn tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [ln_cdf, ln_sf] = self.run(p, t);
        Tails { ln_cdf, ln_sf }
    }
}
