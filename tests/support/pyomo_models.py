"""Pyomo models for the tests of both interfaces."""

import random

import pyomo.environ as pyo


def farm(domain=pyo.NonNegativeReals):
    m = pyo.ConcreteModel()
    m.crop = pyo.Var(["x", "y", "z"], domain=domain)
    m.acres = pyo.Param(initialize=75, mutable=True)
    x, y, z = m.crop.values()
    m.profit = pyo.Objective(expr=143 * x + 60 * y + z + 10, sense=pyo.maximize)
    m.money = pyo.Constraint(expr=(0, 120 * x + 210 * y, 15000))
    m.site = pyo.Block()
    m.site.storage = pyo.Constraint(expr=110 * x + 5 <= 4005 - 30 * y)
    m.land = pyo.Constraint(expr=x + y + z == m.acres)
    return m


def market_split():
    """No search finishes it in hours. Its variables hold a poor solution."""
    rng, m = random.Random(1), pyo.ConcreteModel()
    weights = [[rng.randrange(100) for _ in range(60)] for _ in range(7)]
    halves = [sum(row) // 2 for row in weights]
    m.pick = pyo.Var(range(60), domain=pyo.Binary, initialize=0)
    m.short = pyo.Var(range(7), domain=pyo.NonNegativeReals, initialize=dict(enumerate(halves)))
    m.split = pyo.ConstraintList()
    for i, row in enumerate(weights):
        m.split.add(sum(w * m.pick[j] for j, w in enumerate(row)) + m.short[i] == halves[i])
    m.miss = pyo.Objective(expr=sum(m.short.values()))
    return m
