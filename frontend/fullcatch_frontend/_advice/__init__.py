"""The advice sheet, its standard-graph XML, and the tables that the dashboard shares with it."""
