//! Exponentials that look different and are the same, as exp(-(x - 1)^2) and exp(4 x) exp(-(x + 1)^2) are.

use lifedist_core::internal::sort_by_key;

use super::{Algebra, Expr, Function};

/// The terms of a longer sum are not compared, since there is a comparison for each pair.
const MOST_COMPARED: usize = 6;

impl Algebra {
    /// The product of the exponentials among the factors of `term`.
    fn exponential_part(&mut self, term: Expr) -> Expr {
        let (_, mut factors) = self.factors(term);
        factors.retain(|factor| self.argument_of(Function::Exp, factor.0).is_some());
        self.assemble(1.0, factors)
    }

    /// `sum` with one way of writing each exponential, so that it can be taken out as a factor.
    pub(super) fn with_shared_exponentials(&mut self, sum: Expr) -> Expr {
        let mut terms = self.summands(sum);
        if terms.len() > MOST_COMPARED {
            return sum;
        }
        let mut parts = Vec::from_iter(terms.iter().map(|&term| self.exponential_part(term)));
        parts.retain(|&part| self.has_time(part));
        sort_by_key(&mut parts, |&part| self.size(part));
        for term in &mut terms {
            let own = self.exponential_part(*term);
            let mut plainer = parts.iter().copied().take_while(|&part| part != own);
            let rewritten = plainer.find_map(|part| {
                let ratio = self.div(own, part);
                let ln = self.has_time(ratio).then(|| self.ln(ratio))?;
                let ln = self.expanded(ln).filter(|&ln| !self.has_time(ln))?;
                let (rest, constant) = (self.div(*term, ratio), self.exp(ln));
                Some(self.mul(rest, constant))
            });
            *term = rewritten.unwrap_or(*term);
        }
        self.sum(terms)
    }
}
