# Rscript stan.R FOLDER: as jags.R. The compiled model is kept in job$compiled, and reused if it is there.
folder <- commandArgs(TRUE)[1]
job <- jsonlite::fromJSON(file.path(folder, "job.json"))
suppressMessages(library(rstan))
# Debian's BH package holds no headers of its own.
if (!nzchar(rstan_options("boost_lib")) || !dir.exists(rstan_options("boost_lib"))) rstan_options(boost_lib = "/usr/include")

if (!file.exists(job$compiled)) saveRDS(stan_model(job$model), job$compiled)
fit <- sampling(readRDS(job$compiled), job$data, pars = job$watched, chains = 4, cores = 1, seed = job$seed, refresh = 0,
                warmup = job$warm_up, iter = job$warm_up + job$draws, save_warmup = FALSE,
                init = function() job$start, control = list(metric = "dense_e"))

for (name in job$watched) {
  writeBin(as.double(aperm(extract(fit, name, permuted = FALSE), c(3, 1, 2))), file.path(folder, name))
}
# Stan's own clock, which leaves out R's work on the draws.
times <- colSums(get_elapsed_time(fit))
jsonlite::write_json(list(warm_up = times[[1]], sampling = times[[2]], divergent = mean(get_divergent_iterations(fit))),
                     file.path(folder, "times.json"), auto_unbox = TRUE, digits = NA)
