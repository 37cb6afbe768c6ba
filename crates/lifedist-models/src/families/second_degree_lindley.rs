//! The improved second-degree Lindley law.

use crate::polynomial_lindley::PolynomialLindley;

pub const SECOND_DEGREE_LINDLEY: PolynomialLindley = PolynomialLindley {
    name: "second-degree-lindley",
    coefficients: [1.0, 2.0, 1.0],
    formula: "f proportional to (1 + t)^2 exp(-theta t)",
    hazard_shapes: "rising",
};
