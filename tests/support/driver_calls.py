"""Seeded sequences of driver calls. Each is a list: the routine, then what follows the handle."""

import random

import lpsolve55 as c
from support.c_library import SOLUTION_GETTERS

COLUMN_GETTERS = """get_lowbo get_upbo is_int is_binary is_negative is_unbounded is_semicont
    is_SOS_var get_col_name get_column"""
ROW_GETTERS = "get_rh get_rh_range get_constr_type get_row_name get_row"
PLAIN_GETTERS = """get_Nrows get_Ncolumns get_Norig_rows get_Norig_columns get_nonzeros is_maxim
    get_lp_name get_infinite get_bounds_tighter get_negrange get_presolveloops has_BFP has_XLI
    is_nativeBFP is_nativeXLI is_integerscaling is_add_rowmode get_obj_bound get_break_at_value"""
# Values that leave the optimum as it is.
SETTINGS = {
    "anti_degen": [0, 1, 5, 37, 39],
    "basiscrash": [0, 2],
    "bb_depthlimit": [0, -50, 200],
    "bb_floorfirst": [0, 1, 2],
    "bb_rule": [0, 1, 3, 4 + 32, 17445],
    "improve": [0, 2, 6, 7],
    "maxpivot": [20, 250],
    "pivoting": [0, 1, 2, 3 + 32, 2 + 1024],
    "scaling": [0, 4, 3 + 128, 196, 7 + 32],
    "scalelimit": [3.0, 5.0],
    "simplextype": [5, 6, 9, 10],
    "timeout": [0, 100],
    "epsint": [1e-7, 1e-8],
    "epsb": [1e-10, 1e-9],
    "epsd": [1e-9, 1e-8],
    "epsel": [1e-12, 1e-11],
    "epsperturb": [1e-5, 1e-6],
    "epspivot": [2e-7, 1e-6],
    "break_numeric_accuracy": [5e-7, 1e-6],
}
MASKS = {
    "is_anti_degen": [0, 1, 2, 4, 6],
    "is_piv_mode": [32, 1024, 1056, 128],
    "is_piv_rule": [0, 1, 2, 3],
    "is_presolve": [0, 1],
    "is_scalemode": [4, 32, 128, 192],
    "is_scaletype": [0, 3, 4, 7],
    "get_mip_gap": [0, 1],
    "is_use_names": [0, 1],
    "get_statustext": list(range(-2, 14)),
}


class Script:
    """With `solves` the data are generic and mostly feasible; without, anything goes."""

    def __init__(self, seed, solves):
        self.random = random.Random(seed)
        self.solves = solves
        self.is_discrete = not solves or self.random.random() < 0.4
        self.rows, self.columns = 0 if solves else self.random.randint(0, 2), 0
        self.calls = [["make_lp", self.rows, 0], ["set_verbose", 0]]
        self.add("set_presolve", c.PRESOLVE_SENSDUALS * self.is_discrete, 0)
        if solves:
            # The library compares values with scaled bounds, and so loses some cost limits.
            self.add("set_scaling", c.SCALE_NONE)
        for _ in range(self.random.randint(2, 5)):
            self.add_column()
        for _ in range(self.random.randint(1, 4)):
            self.add_row()
        edits = [self.add_row, self.add_column, self.delete, self.change_matrix, self.change_row]
        edits += [self.change_row, self.change_column, self.change_column, self.rename, self.tune]
        for step in range(1, 41):
            self.random.choice(edits)()
            self.ask()
            if solves and step % 8 == 0:
                self.solve()

    def add(self, *call):
        self.calls.append(list(call))

    def has_called(self, name):
        return any(call[0] == name for call in self.calls)

    def pick(self, *choices):
        return self.random.choice(choices)

    def number(self, low=-3, high=9):
        return round(self.random.uniform(low, high), 4)

    def vector(self, length):
        share = 1.0 if self.solves else 0.6
        return [self.number() if self.random.random() < share else 0.0 for _ in range(length)]

    def index(self, count, first=1):
        if not self.solves and self.random.random() < 0.05:
            return count + 2  # the library takes a negative one for an order of its own
        return self.random.randint(first, count)

    def add_row(self):
        kind = self.pick(c.LE, c.LE, c.LE, c.GE, c.GE, c.EQ)
        rhs = self.number(-9, 5) if kind == c.GE else self.number(5, 40)
        self.add("add_constraint", self.vector(self.columns), kind, rhs)
        self.rows += 1

    def add_column(self):
        self.add("add_column", self.vector(1 + self.rows))
        self.columns += 1
        if self.solves:
            self.add("set_upbo", self.columns, float(self.random.randint(4, 20)))

    def delete(self):
        if self.has_called("add_SOS"):
            return  # the library would crash
        if self.random.random() < 0.1:
            rows, columns = max(self.rows - 1, 1), max(self.columns - 1, 2)
            self.add("resize_lp", rows, columns)
            self.rows, self.columns = rows, columns
        elif self.rows > 1 and self.pick(True, False):
            self.add("del_constraint", row := self.index(self.rows))
            self.rows -= 1 <= row <= self.rows
        elif self.columns > 2:
            self.add("del_column", column := self.index(self.columns))
            self.columns -= 1 <= column <= self.columns

    def change_matrix(self):
        row, column = self.index(self.rows, 0), self.index(self.columns)
        self.add(
            *self.pick(
                ("set_mat", row, column, self.vector(1)[0]),
                ("set_obj", column, self.number()),
                ("set_obj_fn", self.vector(self.columns)),
                ("set_row", row, [self.number(), *self.vector(self.columns - 1)]),
                ("set_column", min(column, self.columns), self.vector(1 + self.rows)),
                ("set_sense", self.pick(0, 1)),
                (self.pick("set_maxim", "set_minim"),),
            )
        )

    def change_row(self):
        row = self.random.randint(1, self.rows)
        kinds = (c.LE, c.GE) if self.solves else (c.LE, c.GE, c.EQ)
        if self.random.random() < 0.1:
            self.add("set_constr_type", row, c.FR)
            for name in ROW_GETTERS.split():
                self.add(name, row)
            self.add("set_rh", row, self.number(1, 30))
        self.add(
            *self.pick(
                ("set_rh", self.index(self.rows, 0), self.number(1, 30)),
                ("set_rh_range", row, self.pick(0.0, self.number(-30, 30), self.number(5, 30))),
                ("set_constr_type", row, self.pick(*kinds)),
            )
        )

    def change_column(self):
        column, on = self.index(self.columns), self.pick(0, 1, 1)
        low, high = float(self.random.randint(-5, 1)), float(self.random.randint(2, 12))
        calls = [("set_lowbo", column, low), ("set_upbo", column, high)]
        calls += [("set_bounds", column, low, high)]
        if self.is_discrete:
            calls += [("set_int", column, on)] * 3 + [("set_binary", column, on)]
        if not self.solves:
            members = self.random.sample(range(1, self.columns + 1), 2)
            calls += [
                ("set_unbounded", column),
                ("set_bounds", column, self.number(-9, 2), self.number(-4, 2)),
                ("set_upbo", column, self.pick(1e30, 1e31)),
                ("set_lowbo", column, -1e30),
                ("set_semicont", column, on),
                ("set_bounds_tighter", on),
                ("set_var_branch", column, self.pick(0, 1, 2, 3)),
                ("add_SOS", "s", self.pick(1, 2), 1, members, [1.0, 2.0]),
            ]
        self.add(*self.pick(*calls))

    def rename(self):
        name = f"n{len(self.calls)}"
        self.add(
            *self.pick(
                ("set_col_name", self.random.randint(1, self.columns), name),
                ("set_row_name", self.index(self.rows, 0), name),
                ("set_lp_name", name),
                ("set_use_names", self.pick(0, 1), self.pick(0, 1, 1)),
            )
        )

    def tune(self):
        key = self.pick(*SETTINGS)
        if key == "scaling" and self.solves:
            return
        self.add(f"set_{key}", self.pick(*SETTINGS[key]))
        self.add(f"get_{key}")
        if not self.solves:
            self.add(*self.pick(("set_epslevel", self.pick(0, 1, 2, 3, 4)), ("set_preferdual", 1)))

    def ask(self):
        names = [call[-1] for call in self.calls if call[0].endswith("_name") and len(call) > 2]
        mask = self.pick(*MASKS)
        self.add(self.pick(*COLUMN_GETTERS.split()), self.index(self.columns))
        self.add(self.pick(*ROW_GETTERS.split()), self.index(self.rows))
        self.add(self.pick(*PLAIN_GETTERS.split(), *(f"get_{key}" for key in SETTINGS)))
        self.add(
            *self.pick(
                (mask, self.pick(*MASKS[mask])),
                (self.pick("get_rh", "get_row", "get_row_name"), 0),
                ("get_mat", self.index(self.rows, 0), self.index(self.columns)),
                ("is_constr_type", self.index(self.rows), self.pick(c.LE, c.GE, c.EQ)),
                ("get_nameindex", self.pick("C1", "R1", *names), self.pick(0, 1)),
                ("get_var_branch", self.random.randint(1, self.columns)),
                ("is_infinite", self.pick(1e29, 1e30, -1e31)),
                (self.pick("get_lp_index", "get_orig_index"), self.pick(*range(self.rows + 3))),
                ("get_constr_value", self.index(self.rows, 0), self.vector(self.columns)),
                ("column_in_lp", [self.number(1, 2), *self.vector(self.rows)]),
            )
        )

    def solve(self):
        self.add("solve")
        for name in SOLUTION_GETTERS.split():
            self.add(name, *[1] * (name == "get_basis"))
        for name in "get_var_primalresult", "get_var_dualresult":
            self.add(name, self.index(self.rows + self.columns, 0))
