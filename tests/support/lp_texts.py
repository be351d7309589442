"""Small models as LP text, for comparing the two programs' output."""

import numpy as np


def generic_model(seed, integers=0):
    """A model whose numbers are so irregular that its optimum is unique and not degenerate.

    Most are built around a feasible point; some are infeasible.
    """
    rng = np.random.default_rng(seed)
    m, n = rng.integers(1, 7), rng.integers(2, 8)
    stem = rng.choice(["x", "item_", "a_rather_long_column_name_"], p=[0.6, 0.3, 0.1])
    names = [f"{stem}{j}" for j in range(n)]
    point = rng.integers(1, 9, n) + np.where(np.arange(n) < integers, 0, rng.random(n))

    def number(low, high):
        return _six_digits(rng.uniform(low, high))

    def terms(values):
        return " ".join(f"{v:+} {name}" for v, name in zip(values, names, strict=True) if v)

    costs = [number(0.5, 9) * rng.choice([1, 1, -1]) for _ in names]
    constant = f" {number(-9, 9):+}" if rng.random() < 0.3 else ""
    lines = [f"{rng.choice(['max', 'min'])}: {terms(costs)}{constant};"]
    equations = 0
    for i in range(m):
        row = np.array([number(0.5, 9) * rng.choice([1, 1, 1, -1]) for _ in names])
        row[rng.permutation(n)[: rng.integers(0, n - 1)]] = 0
        activity = float(row @ point) + (200 if rng.random() < 0.02 else 0)
        low, high = _six_digits(activity - number(0.1, 9)), _six_digits(activity + number(0.1, 9))
        label = f"row{i}: " if rng.random() < 0.7 else ""
        kind = rng.choice(["<=", ">=", "=", "range"], p=[0.45, 0.25, 0.1, 0.2])
        equations += kind == "="
        if kind == "=" and equations == 1:
            lines.append(f"{label}{terms(row)} = {activity:g};")
        elif kind == "range":
            # MPS holds the width of a range, which is exact for eighths.
            lines.append(f"{label}{low // 0.125 / 8} <= {terms(row)} <= {high // 0.125 / 8};")
        else:
            lines.append(
                f"{label}{terms(row)} " + (f">= {low};" if kind == ">=" else f"<= {high};")
            )
    lines.append(f"total: {terms([number(1, 3) for _ in names])} <= {number(200, 300)};")
    free = []
    for j, name in enumerate(names):
        digits = 0 if j < integers else 3
        if j >= integers and rng.random() < 0.05:
            free.append(name)
        elif rng.random() < 0.04:
            lines += [f"{name} {operator} {round(point[j], digits)};" for operator in ("<=", ">=")]
        else:
            if rng.random() < 0.4:
                lines.append(f"{name} <= {round(point[j] + number(1, 9), digits)};")
            if rng.random() < 0.25:
                lines.append(f"{name} >= {round(point[j] - number(1, 9), digits)};")
    if free:
        lines.append(f"free {', '.join(free)};")
    if integers:
        lines.append(f"int {', '.join(names[:integers])};")
    return "\n".join(lines) + "\n"


def _six_digits(value):
    """The report has six digits, so it shows such a number without a tie to break."""
    return float(f"{value:g}")
