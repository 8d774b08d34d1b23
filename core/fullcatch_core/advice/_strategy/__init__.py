"""Management strategy evaluation: procedures are run on simulated stocks, with the assessment refitted every year.

options, design     what is asked; its defaults, its batches and their cost
operating           the true stocks, from the run's draws; `age_stocks` for a model with ages; `points`
misreporting        the catch that is taken and not reported
rules, manager      from what is seen of the stock to next year's quota
loop                one batch of replicates, year by year
statistics          risks and yields, with their Monte Carlo errors
findings, answer    the answer in words and as data
analysis            all of that as an analysis's steps
"""
