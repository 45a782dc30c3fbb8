# Fits glmnet for glmnet.py. The arguments are a folder that holds the problem, and the family.
# Each line of input is a threshold. The coefficients go to the file "answer", and a line of output gives the seconds
# that the fit took, on the clock and on the processor.
suppressMessages(library(glmnet))
glmnet.control(fdev = 0, devmax = 1, mnlam = 1e6)  # Never end a path early.
arguments <- commandArgs(trailingOnly = TRUE)
setwd(arguments[1])

numbers <- function(file) readBin(file, "double", file.size(file) / 8)
settings <- as.list(setNames(numbers("settings"), c("lower", "alpha", "covariance", "intercept", "standardize")))
y <- numbers("target")
lambda <- numbers("penalties")
folds <- numbers("folds")
x <- if (file.exists("starts")) {
  starts <- numbers("starts")
  sparseMatrix(i = numbers("rows"), p = starts, x = numbers("values"), dims = c(length(y), length(starts) - 1),
               index1 = FALSE)
} else {
  matrix(numbers("values"), nrow = length(y))
}

fit <- function(threshold, by, ...) {
  suppressWarnings(by(
    x, y, family = arguments[2], alpha = settings$alpha, lambda = lambda, lower.limits = settings$lower,
    type.gaussian = if (settings$covariance) "covariance" else "naive", intercept = settings$intercept == 1,
    standardize = settings$standardize == 1, control = list(thresh = threshold, maxit = 1e8), ...))
}

input <- file("stdin", "r")
while (length(threshold <- as.numeric(readLines(input, 1)))) {
  processor <- sum(proc.time()[1:2])
  clock <- Sys.time()
  model <- if (length(folds)) fit(threshold, cv.glmnet, foldid = folds)$glmnet.fit else fit(threshold, glmnet)
  seconds <- c(as.numeric(Sys.time() - clock, units = "secs"), sum(proc.time()[1:2]) - processor)
  beta <- if (is.list(model$beta)) do.call(rbind, model$beta) else model$beta
  writeBin(as.numeric(rbind(as.matrix(beta), if (settings$intercept) model$a0)), "answer")
  cat(seconds, "\n")
  flush(stdout())
}
