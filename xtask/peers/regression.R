# Times survreg.fit and coxph.fit on the data that `cargo xtask bench-peers` wrote.
# The answers are the slopes, and then their standard errors.
suppressPackageStartupMessages(library(survival))
source(file.path(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))), "report.R"))

folder <- commandArgs(TRUE)[1]
jobs <- read.csv(file.path(folder, "jobs.csv"), header = FALSE, col.names = c("job", "kind", "rows"))
for (i in seq_len(nrow(jobs))) with(jobs[i, ], {
  path <- file.path(folder, job)
  data <- matrix(readBin(path, "double", file.size(path) / 8), nrow = rows)
  x <- data[, -(1:2)]
  if (kind == "cox") {
    y <- Surv(data[, 1], data[, 2])
    control <- coxph.control()
    report(job, "survival", function() {
      fit <- coxph.fit(x, y, NULL, NULL, NULL, control, NULL, "efron", NULL, resid = FALSE)
      c(fit$coefficients, sqrt(diag(fit$var)))
    })
  } else {
    slopes <- 1 + seq_len(ncol(x))
    x <- cbind(1, x)
    control <- survreg.control()
    report(job, "survival", function() {
      y <- cbind(log(data[, 1]), data[, 2])
      fit <- survreg.fit(x, y, NULL, NULL, NULL, control, survreg.distributions$extreme, 0, 1, 0)
      c(fit$coefficients[slopes], sqrt(diag(fit$var))[slopes])
    })
  }
})
