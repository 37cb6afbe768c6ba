# The expected values of crates/lifedist-field/tests/decisions/modes.rs, from likelihoods written out
# here and from survival's multi-state curve. Run it from the root of the workspace.
library(survival)
options(digits = 10)
pumps <- read.csv("crates/lifedist-input/data/pumps.csv")
modes <- c("bearing", "impeller", "seal")

# The impeller is lognormal and the others are Weibull, each with two coordinates.
ln_sf <- function(z, j, t) {
  if (j == 2) plnorm(t, z[3], exp(z[4]), FALSE, TRUE) else pweibull(t, exp(z[2 * j - 1]), exp(z[2 * j]), FALSE, TRUE)
}
ln_pdf <- function(z, j, t) {
  if (j == 2) dlnorm(t, z[3], exp(z[4]), TRUE) else dweibull(t, exp(z[2 * j - 1]), exp(z[2 * j]), TRUE)
}
sf <- function(z, t, kept = 1:3) exp(Reduce(`+`, lapply(kept, function(j) ln_sf(z, j, t))))
by_mode <- function(z, j, t) exp(ln_pdf(z, j, t)) * sf(z, t, setdiff(1:3, j))
area <- function(f, from, to) integrate(f, from, to, rel.tol = 1e-11, subdivisions = 1000)$value
incidence <- function(z, j, from, to) area(function(t) by_mode(z, j, t), from, to)
life <- function(z, kept = 1:3) uniroot(function(t) sf(z, t, kept) - 0.9, c(1, 1e5), tol = 1e-11)$root
mean_life <- function(z, kept = 1:3) area(function(t) sf(z, t, kept), 0, 1e4) + 1e4 * area(function(u) sf(z, 1e4 * u, kept), 1, Inf)

# Failures are exact, or known to a period. Pumps that outlive `entry` may be seen only from then on.
loglik <- function(z, period = 0, entry = 0) {
  seen <- pumps[pumps$hours > entry, ]
  term <- function(t, event, mode) {
    if (event == 0) return(sf(z, t))
    possible <- if (mode == "unknown") 1:3 else match(mode, modes)
    end <- ceiling(t / period) * period
    sum(sapply(possible, function(j) if (period == 0) by_mode(z, j, t) else incidence(z, j, end - period, end)))
  }
  sum(log(mapply(term, seen$hours, seen$event, seen$mode) / sf(z, entry)))
}
gradient <- function(f, z) sapply(seq_along(z), function(i) (f(z + 1e-5 * (seq_along(z) == i)) - f(z - 1e-5 * (seq_along(z) == i))) / 2e-5)
best <- function(f, z) {
  for (pass in 1:2) z <- optim(z, f, method = "BFGS", control = list(fnscale = -100, reltol = 1e-15, ndeps = rep(1e-5, length(z))))$par
  # BFGS stops early on a flat ridge, so Newton's method finishes.
  for (pass in 1:3) z <- z - solve(optimHess(z, f, control = list(ndeps = rep(1e-4, length(z)))), gradient(f, z))
  z
}
show <- function(z, ...) cat(loglik(z, ...), ":", exp(z[1:2]), z[3], exp(z[4:6]), "\n")

z <- best(loglik, c(1.3, 8.8, 9.3, -0.5, -0.4, 10.6))
show(z)
show(best(function(z) loglik(z, period = 1000), z), period = 1000)
show(best(function(z) loglik(z, entry = 500), z), entry = 500)

covariance <- solve(-optimHess(z, loglik, control = list(ndeps = rep(1e-4, 6))))
wald <- function(linked, back) {
  slope <- gradient(linked, z)
  back(linked(z) + c(0, -1, 1) * qnorm(0.975) * sqrt(drop(slope %*% covariance %*% slope)))
}
for (kept in list(1:3, 1:2)) {
  cat("modes", kept, "B10", wald(function(z) log(life(z, kept)), exp), "mean", wald(function(z) log(mean_life(z, kept)), exp),
      "reliability", wald(function(z) -log(-log(sf(z, 5000, kept))), function(x) exp(-exp(-x))), "\n")
}
cat("seal's incidence", wald(function(z) qlogis(incidence(z, 3, 0, 5000)), plogis), incidence(z, 3, 0, 1e5), "\n")

# The seal's scale is what holds the B10 life at a value.
profile <- function(b10) {
  whole <- function(y) c(y, log(b10) - log(log(sf(c(y, 0), b10, 1:2) / 0.9)) / exp(y[5]))
  loglik(whole(best(function(y) loglik(whole(y)), z[1:5]))) - loglik(z) + qchisq(0.95, 1) / 2
}
cat("profile of B10", uniroot(profile, c(300, 1000), tol = 1e-5)$root, uniroot(profile, c(1500, 2200), tol = 1e-5)$root, "\n")

known <- pumps[pumps$mode != "unknown", ]
curve <- summary(survfit(Surv(hours, factor(mode, c("", modes))) ~ 1, known), times = 5000)
cat("Aalen-Johansen", curve$pstate[-1], ":", curve$std.err[-1], "\n")
