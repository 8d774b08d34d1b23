"""Reference points, harvest rules, catch scenarios and strategy evaluation."""
