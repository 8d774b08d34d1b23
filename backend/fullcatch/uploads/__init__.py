"""Files and pasted tables: previewing how they are read, and saving them as data."""
