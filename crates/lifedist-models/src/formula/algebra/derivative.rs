//! Derivatives in the time, factored so that a density comes out as a paper would print it.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::{Algebra, Cdf, Expr, Function, Node, ONE, UNDEFINED, ZERO};

impl Algebra {
    pub fn derivative(&mut self, e: Expr) -> Expr {
        if !self.has_time(e) {
            return ZERO;
        }
        if let Some(&known) = self.derivatives.get(&e) {
            return known;
        }
        let derivative = match self.node(e).clone() {
            Node::Sum(terms) => {
                let parts: Vec<_> =
                    terms.into_iter().map(|(term, bits)| (self.derivative(term), bits.get())).collect();
                let sum = self.combine(parts);
                let sum = self.with_shared_exponentials(sum);
                self.factored(sum)
            }
            Node::Product(factors) => {
                let parts: Vec<Expr> =
                    factors.into_iter().map(|factor| self.relative_slope(factor)).collect();
                let sum = self.sum(parts);
                let sum = self.factored(sum);
                self.mul(e, sum)
            }
            Node::Call(function, arguments) => {
                let (outer, inner) = (self.slope(function, &arguments), self.derivative(arguments[0]));
                self.mul(outer, inner)
            }
            _ => ONE,
        };
        self.derivatives.insert(e, derivative);
        derivative
    }

    /// The derivative of a factor over the factor itself.
    fn relative_slope(&mut self, (base, exponent): (Expr, Expr)) -> Expr {
        if let Some(argument) = self.argument_of(Function::Exp, base) {
            let slope = self.derivative(argument);
            return self.mul(exponent, slope);
        }
        let (slope, minus_one) = (self.derivative(base), self.number(-1.0));
        let inverse = self.assemble(1.0, vec![(base, minus_one)]);
        self.product([exponent, slope, inverse])
    }

    /// The derivative of `function` in its first argument. It is undefined for the functions whose
    /// argument may not hold the time.
    pub fn slope(&mut self, function: Function, arguments: &[Expr]) -> Expr {
        let x = arguments[0];
        let one_plus_square = |algebra: &mut Self, power: f64| {
            let square = algebra.powc(x, 2.0);
            let sum = algebra.add(ONE, square);
            algebra.powc(sum, power)
        };
        match function {
            Function::Exp | Function::ExpM1 => self.exp(x),
            Function::Ln => self.powc(x, -1.0),
            Function::Atan => one_plus_square(self, -1.0),
            Function::Acot => {
                let slope = one_plus_square(self, -1.0);
                self.neg(slope)
            }
            Function::Asinh => one_plus_square(self, -0.5),
            Function::Sin => self.cos(x),
            Function::Group => ONE,
            Function::Lower(cdf) => self.density(cdf, arguments),
            Function::Upper(cdf) => {
                let density = self.density(cdf, arguments);
                self.neg(density)
            }
            Function::LnGamma | Function::LnGammaExcess | Function::Density(_) => UNDEFINED,
        }
    }

    pub fn cos(&mut self, x: Expr) -> Expr {
        let angle = self.combine([(ONE, FRAC_PI_2), (x, -1.0)]);
        self.apply(Function::Sin, angle)
    }

    /// The logarithm of the beta function, in a form that keeps its digits when one shape is huge.
    pub fn ln_beta(&mut self, a: Expr, b: Expr) -> Expr {
        let excesses = [(a, 1.0), (b, 1.0), (self.add(a, b), -1.0)];
        let excesses = excesses.map(|(x, sign)| (self.apply(Function::LnGammaExcess, x), sign));
        let entropies = [(a, b), (b, a)].map(|(own, other)| {
            let ratio = self.div(other, own);
            let sum = self.add(ONE, ratio);
            let ln = self.ln(sum);
            (self.mul(own, ln), -1.0)
        });
        self.combine(excesses.into_iter().chain(entropies))
    }

    fn density(&mut self, cdf: Cdf, arguments: &[Expr]) -> Expr {
        let x = arguments[0];
        let power = |algebra: &mut Self, base: Expr, shape: Expr| {
            let exponent = algebra.sub(shape, ONE);
            algebra.pow(base, exponent)
        };
        let exp_of = |algebra: &mut Self, e: Expr, weight: f64| {
            let argument = algebra.scale(e, weight);
            algebra.exp(argument)
        };
        let factors = match cdf {
            Cdf::Normal => {
                let square = self.powc(x, 2.0);
                [exp_of(self, square, -0.5), self.number(TAU.sqrt().recip()), ONE]
            }
            Cdf::Gamma => {
                // Written about the mean, so that nothing cancels when the shape is large.
                let (ratio, norm) =
                    (self.div(x, arguments[1]), self.apply(Function::LnGammaExcess, arguments[1]));
                let ln_ratio = self.ln(ratio);
                let rise = self.apply(Function::ExpM1, ln_ratio);
                let fall = self.sub(ln_ratio, rise);
                let exponent = self.mul(arguments[1], fall);
                [self.exp(exponent), self.powc(x, -1.0), exp_of(self, norm, -1.0)]
            }
            Cdf::Beta => {
                let (rest, norm) = (self.sub(ONE, x), self.ln_beta(arguments[1], arguments[2]));
                [power(self, x, arguments[1]), power(self, rest, arguments[2]), exp_of(self, norm, -1.0)]
            }
            Cdf::Model(model) => return self.call(Function::Density(model), arguments.to_vec()),
        };
        self.product(factors)
    }
}
