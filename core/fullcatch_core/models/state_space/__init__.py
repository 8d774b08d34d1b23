"""The state-space age model (Nielsen and Berg 2014), with censored catch."""
