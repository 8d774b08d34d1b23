// The model of production.jags. With centred = 0 the process errors are sampled in place of the states.
data {
  int years;
  vector[years] effort;
  vector[years] index;
  matrix[years, 2] limits;
  int centred;
}
transformed data {
  vector[years] log_effort = log(effort);
  vector[years] log_index = log(index);
  vector[years] log_lower = log(limits[, 1]);
  vector[years] log_width = log(limits[, 2]) - log_lower;
}
parameters {
  real<offset=-1.4, multiplier=0.5> log_r;
  real<offset=log(700), multiplier=0.5> log_K;
  real<lower=0, upper=1> initial_depletion;
  real<lower=0, upper=1> q;
  real<lower=0, upper=1> effort_q;
  real<lower=0> process_precision;
  real<lower=0> index_precision;
  real<lower=0> effort_precision;
  vector<lower=0, upper=1>[years] place;
  vector[years + 1] state;
}
transformed parameters {
  real r = exp(log_r);
  real K = exp(log_K);
  real process_sd = inv_sqrt(process_precision);
  vector[years] log_catch = log_lower + log_width .* place;
  vector[years] taken = exp(log_catch - log_K);
  vector[years + 1] depletion;
  if (centred) {
    depletion = 0.75 + 0.05 * state;
  } else {
    depletion[1] = initial_depletion + process_sd * state[1];
    for (y in 1:years)
      depletion[y + 1] = depletion[y] * (1 + r * (1 - depletion[y])) - taken[y] + process_sd * state[y + 1];
  }
}
model {
  vector[years] opening = depletion[1:years];
  vector[years] log_biomass = log_K + log(opening);
  log_r ~ normal(-1.4, 0.5);
  log_K ~ normal(log(700), 0.5);
  initial_depletion ~ beta(20, 6);
  q ~ beta(4, 8);
  effort_q ~ beta(5.5, 44.5);
  process_precision ~ gamma(100, 0.05);
  index_precision ~ gamma(44, 2);
  effort_precision ~ gamma(70, 1);
  if (centred)
    target += normal_lpdf(depletion | append_row(initial_depletion, opening .* (1 + r * (1 - opening)) - taken), process_sd);
  else
    state ~ std_normal();
  target += normal_lpdf(log_catch | log(effort_q) + log_effort + log_biomass, inv_sqrt(effort_precision));
  log_index ~ normal(log(q) + log_biomass, inv_sqrt(index_precision));
}
generated quantities {
  real msy = r * K / 4;
  vector[years + 1] b_over_bmsy = 2 * depletion;
  vector[years] caught = exp(log_catch);
}
