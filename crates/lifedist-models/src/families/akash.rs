//! The Akash law.

use crate::polynomial_lindley::PolynomialLindley;

pub const AKASH: PolynomialLindley = PolynomialLindley {
    name: "akash",
    coefficients: [1.0, 0.0, 1.0],
    formula: "f proportional to (1 + t^2) exp(-theta t)",
    hazard_shapes: "bathtub",
};
