"""Questions asked of a fit, most of them answered by refitting."""
