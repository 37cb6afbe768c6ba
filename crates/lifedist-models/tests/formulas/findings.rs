//! What the referee finds, against what is known of each law.

use std::collections::BTreeSet;

use lifedist_models::{Findings, check, define};

use crate::faults::Faults;
use crate::{LITERATURE, WRITTEN, pairs};

fn found(text: &str) -> Findings {
    check(text).unwrap()
}

#[test]
fn the_weibull_weibull_law_is_weibull() {
    let findings = found("S = exp(-((t/alpha)^c)^beta)");
    assert!(findings.valid);
    assert_eq!((findings.free_parameters, findings.identifiable), (3, Some(2)));
    assert_eq!(findings.same_as, ["weibull", "weibull-weibull"]);
    assert_eq!(findings.hazard_shapes, ["falling", "constant", "rising"]);
    assert!(findings.redundancies[0].contains("c*beta"));
}

#[test]
fn each_written_family_is_recognised_with_its_hazards() {
    let mut faults = Faults::default();
    for (written, own) in pairs() {
        let findings = WRITTEN.check(written.name()).unwrap();
        let count = own.parameters().len() - own.description().redundancies().len();
        let holds = findings.valid
            && findings.identifiable == Some(count)
            && findings.same_as.iter().any(|name| name == own.name());
        faults.require(holds, format_args!("{findings:?}"));
        let stated = BTreeSet::from_iter(own.description().hazard_shapes().split(", "));
        let shapes = BTreeSet::from_iter(findings.hazard_shapes.iter().map(String::as_str));
        faults.require(shapes == stated, format_args!("{own} has {shapes:?}, not {stated:?}"));
    }
}

/// In the Gompertz-Lomax law only a/g and g k matter, and in the other only l s^k.
#[test]
fn published_laws_are_valid_but_two_have_a_parameter_too_many() {
    for model in LITERATURE.defined() {
        let has_too_many = ["gompertz-lomax", "type2-half-logistic"].contains(&model.name());
        assert_eq!(model.description().redundancies().len(), usize::from(has_too_many), "{model}");
    }
    for name in ["student2", "alpha-power", "maxwell", "topp-leone", "parallel", "cubic-transmuted"] {
        let findings = LITERATURE.check(name).unwrap();
        assert!(findings.valid, "{findings:?}");
    }
}

#[test]
fn a_disguise_is_seen_through_but_a_part_or_a_relative_is_not_the_same() {
    let same = |text: &str| found(text).same_as;
    assert_eq!(same("S = c*W/(1 - (1 - c)*W); W = 1/(1 + a*t^b)"), ["loglogistic"]);
    assert_eq!(same("F = G^a*(2 - G)^a; G = 1 - exp(-l*t)"), ["exp-exponential"]);
    assert_eq!(same("F = exp(-(s/t)^k)^a"), ["frechet"]);
    for text in [
        "S = exp(-(t/s)^k); k in (1, inf)",
        "F = Phi((ln(t) - m)/s)",
        "F = gammainc(a, (t/s)^k)",
        "S = exp(-t^k)",
    ] {
        assert_eq!(same(text), [""; 0], "{text}");
    }
}

/// With a small shape, ln F overflows well before the support ends.
#[test]
fn a_moving_end_is_refused_however_remote() {
    let gev = define("mine: F = exp(-(1 + xi*(t - m)/s)^(-1/xi)); t, m real").unwrap();
    for xi in [1e-6, 1e-3, 0.01, 0.3] {
        let error = gev.law([("xi", xi), ("m", 1.0), ("s", 2.0)]).unwrap_err();
        assert!(error.to_string().contains("the support depends on the parameters"), "{error}");
    }
}

#[test]
fn each_kind_of_fault_is_found_with_its_place() {
    let cases = [
        ("F = (1 + q)*G - q*G^2; G = 1 - exp(-t/s)", "F is above 1"),
        ("S = (1 + 3*t/s)*exp(-t/s)", "S is above 1"),
        ("H = t/s + 2*t/s*exp(-(t/s - 3)^2)", "the density is negative"),
        ("S = exp(-a/b*(exp(b*t) - 1)); b real", "S falls only to"),
        ("F = 1/(1 + exp(-t/s))", "F is 0.5 and not 0"),
        ("S = exp(-a*t)*sqrt((t - 1)*(t - 2)/2)", "not a real number"),
        ("F = exp(-(1 + xi*(t - m)/s)^(-1/xi)); t, m real", "the support depends on the parameters"),
        ("F = (t/b)^a", "add `t in (0, b)`"),
        ("S = exp(-a*t); f = exp(-a*t)", "times the derivative at every time"),
        ("F = 1 - exp(-a*t^b); f = a*b*t^b*exp(-a*t^b)", "not the derivative"),
        ("F = 1 - exp(-a*t); f = -a*exp(-a*t)", "-1 times"),
    ];
    for (text, words) in cases {
        let findings = found(text);
        assert!(
            !findings.valid && findings.problems.iter().any(|problem| problem.contains(words)),
            "{findings:?}"
        );
    }
    let right = found("F = G^a; G = weibull.F(x, k, s); f = a*G^(a - 1)*weibull.f(x, k, s)");
    assert!(right.valid && right.density_is_derivative == Some(true), "{right:?}");
}
