"""Population dynamics, on arrays alone. `docs/glossary.md` has the symbols.

Age is the last axis, and any axes before it (years, draws) broadcast. Rates are per year. Numbers keep the unit that
they are given in, and a biomass is in that unit times the weight's: thousands times kilograms are tonnes.
"""
