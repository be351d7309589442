"""Seeded LP and MPS texts that visit the corners of the grammars."""

import random

NAMES = [
    "x",
    "y",
    "Z",
    "e1",
    "d2",
    "x[1]",
    "a.b",
    "q_{2}",
    "k'",
    "n&m",
    "w#$%",
    "t~@^",
    "long_name_1",
]
NAMES += ["maxi", "R1", "C3", "h/2", "another_rather_long_name", "E", "info", "yfree", "points"]
NUMBERS = ["1", "2", "3", "0.5", ".25", "4.", "10", "1e2", "2.5E-1", "125", "1.5e+3", "0.0625", "8"]
POWERS_OF_TWO = ["", "", "1 ", "2", "4 ", "0.5 "]  # dividing a bound by these stays exact
RELATIONS = ["<=", ">=", "<", ">", "="]


class LpText:
    """`str(LpText(seed))` is a model that lp_solve 5.5.2.5 reads too, as a rule."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.names = self.random.sample(NAMES, self.random.randint(2, 8))
        self.labels = []

    def __str__(self):
        pick, chance = self.random.choice, self.chance
        direction = pick(["", "max: ", "min: ", "MAX:", "minimise : ", "Maximize: "])
        terms = self.sum(self.random.choice([0, 1, 3, 25]), constants=0.2)
        statements = [direction + terms]
        statements.append(" + ".join(self.names) + " >= -7")  # every variable has an entry
        statements += [self.constraint() for _ in range(self.random.randint(0, 6))]
        statements += [self.bound(name) for name in self.names if chance(0.5)]
        separators = ["\n", " ", "\n\n", " /* a;\n comment */ ", " // to the end\n"]
        text = "".join(f"{statement};{pick(separators)}" for statement in statements)
        return text + "\n" + "".join(self.declarations())

    def chance(self, probability):
        return self.random.random() < probability

    def number(self):
        return self.random.choice(["", "", "-", "+"]) + self.random.choice(NUMBERS)

    def sum(self, count, constants=0.1):
        pick = self.random.choice
        terms = []
        for _ in range(count):
            sign = pick(["+", "+", "-", "-", "+ ", "- ", "--", "+ -", "- - -", "\n+"])
            factor = pick(["", pick(NUMBERS) + pick([" ", " ", " * "])])
            terms.append(
                sign + (pick(NUMBERS) if self.chance(constants) else factor + pick(self.names))
            )
        return " ".join(terms)

    def constraint(self):
        pick = self.random.choice
        label = ""
        if self.chance(0.5):
            label = pick(["c", "row_", "R", "a_long_label_"]) + str(self.random.randint(20, 29))
        start = f"{label}: " if label else ""
        terms = " + ".join(self.random.sample(self.names, 2)) + " " + self.sum(pick([0, 1, 3, 30]))
        low, high = sorted((self.number(), self.number()), key=float)
        # 5.5.2.5 misreads a constant in the middle of a range that ends in a negative number.
        middle = " + ".join(self.random.sample(self.names, 2)) + " " + self.sum(pick([1, 30]), 0)
        if label and label in self.labels:  # 5.5.2.5 misreads a range under a repeated label
            return f"{start}{terms} {pick(RELATIONS)} {low}"
        if label and self.chance(0.3):
            self.labels.append(label)
            # The last row keeps 5.5.2.5 from negating the range's, as a bound after it can.
            row = "+".join(self.names)
            return f"{start}{row} >= {low}; {start}<= {high}; {row} = 1"
        self.labels.append(label)
        return start + pick(
            [
                f"{terms} {pick(RELATIONS)} {self.number()}",
                f"{self.number()} {pick(RELATIONS)} {terms}",
                f"{terms} {pick(RELATIONS)} {self.sum(3, constants=0.5)}",
                f"{low} <= {middle if '-' in high else terms} <= {high}",
                f"{high} >= {middle if '-' in low else terms} > {low}",
                f"{pick(['-1e30', '-Inf'])} <= {middle} <= {high}",
                f"{terms} {pick(['<= 1e30', '>= -1e31', '<= +infinity'])}",
                f"{self.number()} {pick(self.names)} + 2 {pick(self.names)} <= {high}",
            ]
        )

    def bound(self, name):
        pick = self.random.choice
        factor = pick(POWERS_OF_TWO)
        term = f"{factor} {name}"
        low, high = sorted((self.number(), pick(NUMBERS)), key=float)
        return pick(
            [
                f"{term} <= {high}",
                f"{term} >= {low}",
                f"-{term} >= -{high.lstrip('+')}",
                f"{high} >= {term}",
                f"{low} <= {term} <= {high}",
                f"{term} = {low}",
                f"{term} + 1 >= {low}",
                f"{name} >= -1e30",
                f"{name} >= -Inf; {term} <= {low}",
                f"{term} <= {high}; {term} <= {pick(NUMBERS)}",
                f"one_{self.random.randrange(10**6)}: {term} >= {low}",
            ]
        )

    def declarations(self):
        pick = self.random.choice
        unused = self.random.sample(self.names, len(self.names))
        for keyword in self.random.sample(["int", "bin", "sec", "free", "INTEGER", "Binary"], 3):
            if unused and self.chance(0.6):
                names = [unused.pop() for _ in range(min(len(unused), pick([1, 2])))]
                yield f"{keyword} {pick([',', ', ', ' ']).join(names)};\n"
        if self.chance(0.3):
            keyword = pick(["sos1", "sos2", "sos", "SOS"])
            yield f"{keyword}\n"
            for number in range(pick([1, 2])):
                members = self.random.sample(self.names, self.random.randint(2, len(self.names)))
                if self.chance(0.5):
                    weights = self.random.sample(range(2, 60, 2), len(members))
                    members = [f"{name}:{w}" for name, w in zip(members, weights, strict=True)]
                order = (
                    pick([" <= 1", " <= 2", f"<2:{10 * number + 5}"]) if len(keyword) == 3 else ""
                )
                yield f"{pick(['', f'set{number}: '])}{','.join(members)}{order};\n"


def mps_text(seed, free):
    """A model in fixed or free MPS that lp_solve 5.5.2.5 reads too."""
    generator = random.Random(seed)
    pick = generator.choice

    def number():
        return pick(["", "", "-"]) + pick(NUMBERS)

    def card(*fields):
        if free:
            return " " + pick([" ", "  "]).join(field for field in fields if field)
        code, owner, first, value, second, last = (*fields, "", "", "", "")[:6]
        return f" {code:2} {owner:8}  {first:8}  {value:>12}   {second:8}  {last:12}".rstrip()

    def pairs(owner, rows):
        rows = list(rows)
        while rows:
            taken = [rows.pop() for _ in range(min(len(rows), pick([1, 2])))]
            yield card("", owner, *(field for row in taken for field in (row, number())))

    def some(names, least=0):
        return generator.sample(names, generator.randint(least, len(names)))

    rows = some(["r1", "LIM.2", "R7", "a_long_row_name" if free else "eight_ch", "q"], 1)
    columns = some(["x", "y[1]", "C9", "a_long_column" if free else "columns8", "z"], 2)
    lines = [pick(["NAME", "NAME          title", "* a comment\nNAME          t (more)"])]
    if generator.random() < 0.3:
        lines += ["OBJSENSE", pick(["    MAX", "    MAXIMIZE", "    MIN"])] * free
    spare = ["spare"] * (generator.random() < 0.3)
    lines += ["ROWS", card("N", "cost"), *(card(pick("LGE"), row) for row in rows)]
    lines += [card("N", row) for row in spare] + ["COLUMNS"]
    for column in columns:
        entries = list(pairs(column, [rows[0], *some(["cost", *spare, *rows[1:]])]))
        if generator.random() < 0.3:
            start, end = (card("", "M", "'MARKER'", "", kind) for kind in ("'INTORG'", "'INTEND'"))
            entries = [start, *entries, end]
        lines += entries
    lines += ["RHS", *pairs(pick(["rhs", ""]), some(["cost", *rows]))]
    lines += ["RANGES", *pairs("rng", some(rows)), "BOUNDS"]
    for column in some(columns):
        low, high = sorted((number(), pick(NUMBERS)), key=float)
        values = {"UP": high, "UI": high, "SC": high, "SI": high, "LO": low, "LI": low, "FX": low}
        for code in pick(
            ["UP", "LO", "LO UP", "FX", "FR", "MI", "MI UP", "PL", "BV", "LI UI", "SC", "LO SI"]
        ).split():
            lines.append(card(code, "bnd", column, values.get(code, "")))
    if generator.random() < 0.3:
        lines += ["SOS", card(pick(["S1", "S2"]), "SOS", "set", pick(["1", "7"]))]
        weights = generator.sample(range(2, 60, 2), len(columns))
        lines += [card("", "SOS", name, str(w)) for name, w in zip(columns, weights, strict=True)]
    return "\n".join([*lines, "ENDATA", ""])
