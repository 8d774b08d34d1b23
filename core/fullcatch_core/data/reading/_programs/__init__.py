"""The input files of other assessment programs, read into the same drafts as any table."""
