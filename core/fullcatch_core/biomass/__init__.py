"""One preparation for the models without ages: their indices, settings and default priors."""
