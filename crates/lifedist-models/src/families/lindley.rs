//! The Lindley law.

use crate::polynomial_lindley::PolynomialLindley;

pub const LINDLEY: PolynomialLindley = PolynomialLindley {
    name: "lindley",
    coefficients: [1.0, 1.0, 0.0],
    formula: "f proportional to (1 + t) exp(-theta t)",
    hazard_shapes: "rising",
};
