"""The state-space age model: SAM and CCAM, with censored catch."""
