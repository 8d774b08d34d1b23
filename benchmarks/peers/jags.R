# Rscript jags.R FOLDER: runs the job in FOLDER/job.json, and leaves its draws and times there.
folder <- commandArgs(TRUE)[1]
job <- jsonlite::fromJSON(file.path(folder, "job.json"))
suppressMessages(library(rjags))
seconds <- function(work) system.time(work)[["elapsed"]]

inits <- lapply(1:4, function(chain) c(job$start, .RNG.name = "base::Mersenne-Twister", .RNG.seed = 4 * job$seed + chain))
model <- jags.model(job$model, job$data, inits, n.chains = 4, n.adapt = 0, quiet = TRUE)
warm_up <- seconds({
  adapt(model, job$warm_up / 2, end.adaptation = TRUE, progress.bar = "none")
  update(model, job$warm_up / 2, progress.bar = "none")
})
sampling <- seconds(found <- jags.samples(model, job$watched, job$draws * job$thin, job$thin, progress.bar = "none"))

# JAGS gives each variable by element, draw and chain.
for (name in job$watched) writeBin(as.double(found[[name]]), file.path(folder, name))
jsonlite::write_json(list(warm_up = warm_up, sampling = sampling, divergent = 0), file.path(folder, "times.json"),
                     auto_unbox = TRUE)
