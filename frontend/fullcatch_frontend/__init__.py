"""Templates, styles, scripts and figures."""
