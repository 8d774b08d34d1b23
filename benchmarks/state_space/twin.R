# Rscript twin.R FOLDER REPEATS: fits FOLDER/stocks.R, the whole stock and then its peels, with FOLDER/twin.cpp.
# It starts where SAM does, and starts each peel from the whole stock's parameters. It prints one line of JSON.
arguments <- commandArgs(TRUE)
setwd(arguments[1])
suppressMessages(library(TMB))
if (!file.exists(dynlib("twin"))) invisible(capture.output(compile("twin.cpp", "-O2")))
dyn.load(dynlib("twin"))
stocks <- source("stocks.R")$value

fit <- function(stock, theta = NULL) {
  start <- list(log_q = rep(-5, max(stock$catchability) + 1), log_sd_f = -0.7, log_sd_n = c(-0.35, -0.35),
                log_sd_observation = rep(-0.35, length(stock$timing)), atanh_rho = 0.5,
                log_n = matrix(0, ncol(stock$m), nrow(stock$m)),
                log_f = matrix(0, max(stock$f_state) + 1, nrow(stock$m)))
  start[names(theta)] <- theta
  model <- MakeADFun(stock, start, random = c("log_n", "log_f"), DLL = "twin", silent = TRUE)
  found <- nlminb(model$par, model$fn, model$gr, control = list(eval.max = 2000, iter.max = 1000))
  report <- sdreport(model, found$par)
  list(nll = found$objective, theta = split(unname(found$par), names(found$par)), sd = report$sd[nrow(stock$m)])
}

seconds <- function(work) median(replicate(as.integer(arguments[2]), sum(system.time(work())[1:2])))
whole <- fit(stocks[[1]])
if (arguments[2] != "0") {
  cat(sprintf('{"nll": %.8f, "last_sd": %.6f, "fit": %f, "peels": %f}\n', whole$nll, whole$sd,
              seconds(function() fit(stocks[[1]])), seconds(function() lapply(stocks[-1], fit, whole$theta))))
}
