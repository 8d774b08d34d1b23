"""The group's record: who changed what, comments, the accepted run, differences, and undoing."""
