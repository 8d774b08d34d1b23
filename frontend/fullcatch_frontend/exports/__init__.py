"""A result as files to keep: a report, tables and draws."""
