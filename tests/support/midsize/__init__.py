"""The stress test on models of 30 to 300 columns, which tools/stress_midsize.py runs.

sketch        a model in decimal numbers, with a planted point
families      the model of a seed, from logistics, finance, production, curves and structures
twin          the same model in other variables
runs          the four solves of a seed
oracles       points from HiGHS and SCIP
completion    the exact optimum for the discrete choices of a point
judge         which claims an exact point refutes
tally         the tables of outcomes and of coverage
"""
