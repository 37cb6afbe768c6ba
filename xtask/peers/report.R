# Times one job, and prints its line: job, peer, seconds, then the answers.
# The least time of the calls that fit in a quarter of a second, and of two at least.
report <- function(job, peer, run) {
  times <- c()
  while (length(times) < 2 || sum(times) < 0.25) {
    start <- Sys.time()
    answer <- run()
    times <- c(times, as.numeric(Sys.time()) - as.numeric(start))
  }
  cat(job, paste(peer, packageVersion(peer)), sprintf("%.17g", c(min(times), answer)), sep = ",")
  cat("\n")
}
