"""Stock data by year and age, its readers and its checks."""
