# Times survival and fitdistrplus on the data that `cargo xtask bench-peers` wrote.
suppressPackageStartupMessages({
  library(survival)
  library(fitdistrplus)
})
source(file.path(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))), "report.R"))

# In log parameters, so that the search needs no bounds.
puge <- function(q, a, l) (-expm1(-exp(l) / (1 / pmin(pmax(q, 0), 1) - 1)))^exp(a)
duge <- function(x, a, l) {
  z <- exp(l) * x / (1 - x)
  exp(a + l - z) * (-expm1(-z))^(exp(a) - 1) / (1 - x)^2
}

uge <- function(t, method) {
  start <- list(a = 0, l = -log(mean(t / (1 - t))))
  distances <- c(cvm = "CvM", ad = "AD", rad = "ADR", lad = "ADL", ks = "KS")
  fit <- switch(method,
    mle = mledist(t, "uge", start = start),
    mps = msedist(t, "uge", start = start),
    mgedist(t, "uge", gof = distances[[method]], start = start)
  )
  exp(fit$estimate)
}

folder <- commandArgs(TRUE)[1]
quick <- commandArgs(TRUE)[2] == "quick"
jobs <- read.csv(file.path(folder, "jobs.csv"), header = FALSE, col.names = c("job", "kind", "method", "samples"))
for (i in seq_len(nrow(jobs))) with(jobs[i, ], {
  path <- file.path(folder, job)
  data <- matrix(readBin(path, "double", file.size(path) / 8), ncol = 2)
  ones <- matrix(1, nrow(data))
  control <- survreg.control()
  weibull <- function(t, event) {
    fit <- survreg.fit(ones, cbind(log(t), event), NULL, NULL, NULL, control, survreg.distributions$extreme, 0, 1, 0)
    exp(c(-fit$coefficients[2], fit$coefficients[1]))
  }
  if (kind == "study") {
    report(job, "survival", function() {
      set.seed(1)
      rowMeans(vapply(seq_len(samples), function(k) weibull(rweibull(nrow(data), 1.5, 100), 1), numeric(2)))
    })
  } else if (kind == "weibull") {
    report(job, "survival", function() weibull(data[, 1], data[, 2]))
    if (!quick && all(data[, 2] == 1)) report(job, "fitdistrplus", function() mledist(data[, 1], "weibull")$estimate)
  } else if (kind == "uge" && samples > 1 && method != "percentile") {
    times <- matrix(data[, 1], ncol = samples)
    report(job, "fitdistrplus", function() suppressWarnings(apply(times, 2, uge, method)))
  }
})
