//! The Sujatha law.

use crate::polynomial_lindley::PolynomialLindley;

pub const SUJATHA: PolynomialLindley = PolynomialLindley {
    name: "sujatha",
    coefficients: [1.0, 1.0, 1.0],
    formula: "f proportional to (1 + t + t^2) exp(-theta t)",
    hazard_shapes: "rising, bathtub",
};
