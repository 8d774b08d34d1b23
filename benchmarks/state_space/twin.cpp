// The state-space age model in SAM's default configuration, for TMB: one fleet, surveys by age, a plus group,
// recruitment as a random walk, and F steps with an AR(1) correlation over ages.
#include <TMB.hpp>

template <class Type>
Type objective_function<Type>::operator()() {
  DATA_MATRIX(m);                // years by ages, as are the next three
  DATA_MATRIX(spawning_weight);  // maturity times weight
  DATA_MATRIX(f_before);
  DATA_MATRIX(m_before);
  DATA_IVECTOR(f_state);  // by age
  DATA_IVECTOR(in_fbar);
  DATA_VECTOR(timing);  // by fleet, the catch first
  DATA_IVECTOR(year);   // by observation, as are the rest
  DATA_IVECTOR(fleet);
  DATA_IVECTOR(age);
  DATA_IVECTOR(catchability);
  DATA_VECTOR(observed);

  PARAMETER_VECTOR(log_q);
  PARAMETER(log_sd_f);
  PARAMETER_VECTOR(log_sd_n);
  PARAMETER_VECTOR(log_sd_observation);
  PARAMETER(atanh_rho);
  PARAMETER_ARRAY(log_n);  // ages by years
  PARAMETER_ARRAY(log_f);  // states by years

  int years = m.rows(), ages = m.cols(), states = log_f.rows();
  matrix<Type> f(years, ages);
  for (int y = 0; y < years; y++)
    for (int a = 0; a < ages; a++) f(y, a) = exp(log_f(f_state(a), y));
  matrix<Type> z = f + m;

  Type nll = 0, rho = tanh(atanh_rho), sd_f = exp(log_sd_f);
  vector<Type> sd_n = exp(log_sd_n), sd_observation = exp(log_sd_observation);
  for (int y = 1; y < years; y++) {
    for (int i = 0; i < states; i++) {
      Type step = log_f(i, y) - log_f(i, y - 1);
      if (i == 0)
        nll -= dnorm(step, Type(0), sd_f, true);
      else
        nll -= dnorm(step, rho * (log_f(i - 1, y) - log_f(i - 1, y - 1)), sd_f * sqrt(1 - rho * rho), true);
    }
    nll -= dnorm(log_n(0, y), log_n(0, y - 1), sd_n(0), true);
    for (int a = 1; a < ages; a++) {
      Type left = log_n(a - 1, y - 1) - z(y - 1, a - 1);
      if (a == ages - 1) left = logspace_add(left, log_n(a, y - 1) - z(y - 1, a));
      nll -= dnorm(log_n(a, y), left, sd_n(1), true);
    }
  }
  for (int i = 0; i < observed.size(); i++) {
    int y = year(i), a = age(i);
    Type predicted = log_n(a, y);
    if (fleet(i) == 0)
      predicted += log_f(f_state(a), y) + log((1 - exp(-z(y, a))) / z(y, a));
    else
      predicted += log_q(catchability(i)) - timing(fleet(i)) * z(y, a);
    nll -= dnorm(observed(i), predicted, sd_observation(fleet(i)), true);
  }

  vector<Type> log_ssb(years), log_fbar(years), log_recruitment(years);
  for (int y = 0; y < years; y++) {
    Type ssb = 0, total = 0;
    for (int a = 0; a < ages; a++) {
      ssb += exp(log_n(a, y) - f_before(y, a) * f(y, a) - m_before(y, a) * m(y, a)) * spawning_weight(y, a);
      if (in_fbar(a)) total += f(y, a);
    }
    log_ssb(y) = log(ssb);
    log_fbar(y) = log(total / in_fbar.sum());
    log_recruitment(y) = log_n(0, y);
  }
  ADREPORT(log_ssb);
  ADREPORT(log_fbar);
  ADREPORT(log_recruitment);
  return nll;
}
