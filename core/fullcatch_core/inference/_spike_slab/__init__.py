"""Posteriors of effects that are most often exactly zero: a spike at 0, and a slab of other values.

prior        effects that come in runs, and sets of candidates of which at most one is present
surrogate    a likelihood as a sum of Gaussians, each of which holds near one explanation
chain        parallel tempering of the prior under a surrogate
likelihood   the Laplace likelihood of given effects, with the model's parameters estimated again
weighing     the posterior: the surrogate proposes, and the likelihood weighs
grid         the runs as a hidden Markov chain, for a likelihood that is a product over cells
exact        a slow Metropolis-Hastings sampler to check it by
"""
