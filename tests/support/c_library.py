"""Runs sequences of driver calls on Debian's liblpsolve55, through ctypes.

The library can crash or hang, so this file is a program: it reads the sequences as JSON, and runs
each in a process of its own. It prints a line for each sequence, with the results that it got to.
"""

import ctypes
import json
import os
import signal
import sys
import tempfile
from ctypes import c_char_p, c_double, c_int, c_ubyte, c_void_p

LIBRARY = "/usr/lib/lp_solve/liblpsolve55.so"
SECONDS = 5

DOUBLES = """mat rh rh_range lowbo upbo infinite objective var_primalresult var_dualresult mip_gap
    constr_value epsb epsd epsel epsint epsperturb epspivot negrange scalelimit obj_bound
    break_at_value break_numeric_accuracy working_objective"""
FLAGS = """mat row column obj obj_fn rh rh_range constr_type lowbo upbo bounds unbounded int binary
    semicont col_name row_name lp_name var_branch var_weights add_rowmode epslevel basis"""
TYPES = {f"get_{name}": c_double for name in DOUBLES.split()}
TYPES |= {f"set_{name}": c_ubyte for name in FLAGS.split()}
TYPES |= {f"get_{name}": c_char_p for name in ("col_name", "row_name", "lp_name", "statustext")}
TYPES |= dict.fromkeys(["add_column", "add_constraint", "resize_lp", "get_bounds_tighter"], c_ubyte)
TYPES |= dict.fromkeys(["default_basis", "reset_params", "unscale"])
# The place of the vector among the arguments after the handle, if its element 0 is not used.
PADDED = {"add_constraint": 0, "set_obj_fn": 0, "set_row": 1, "set_rh_vec": 0}
SOLUTION_GETTERS = """get_status get_objective get_variables get_constraints get_primal_solution
    get_dual_solution get_sensitivity_rhs get_sensitivity_objex get_basis"""
OF_A_SOLVE = {"solve", "get_var_primalresult", "get_var_dualresult", *SOLUTION_GETTERS.split()}


def result_type(name):
    if name in TYPES:
        return TYPES[name]
    if name.startswith("set_"):
        return None
    return c_ubyte if name.startswith(("is_", "has_", "del_")) else c_int


def array(values, kind=c_double):
    return (kind * len(values))(*values)


def c_value(value):
    if isinstance(value, list):
        return array(value)
    if isinstance(value, str):
        return value.encode()
    return c_double(value) if isinstance(value, float) else value


class Model:
    def __init__(self, library, pointer):
        self.library = library
        self.lp = c_void_p(pointer)

    def raw(self, name, *arguments, kind=...):
        function = getattr(self.library, name)
        function.restype = result_type(name) if kind is ... else kind
        result = function(self.lp, *map(c_value, arguments))
        return (result or b"").decode() if function.restype is c_char_p else result

    def call(self, name, *arguments):
        m, n = self.raw("get_Nrows"), self.raw("get_Ncolumns")
        # The number of vectors that are filled, their length, and the elements that are not used.
        filled = {
            "get_row": (1, 1 + n, 1),
            "get_column": (1, 1 + m, 0),
            "get_variables": (1, n, 0),
            "get_constraints": (1, m, 0),
            "get_primal_solution": (1, 1 + m + n, 0),
            "get_dual_solution": (1, 1 + m + n, 1),
            "get_sensitivity_rhs": (3, m + n, 0),
            "get_sensitivity_objex": (4, n, 0),
        }
        if name in filled:
            count, length, unused = filled[name]
            vectors = [array([0] * length) for _ in range(count)]
            found = self.raw(name, *arguments, *vectors, kind=c_ubyte)
            return [*(vector[unused:] for vector in vectors), found]
        if name == "get_basis":
            vector = array([0] * (1 + m + n), c_int)
            return vector[1:] if self.raw(name, vector, 1, kind=c_ubyte) else []
        arguments = list(arguments)
        if name in PADDED:
            arguments[PADDED[name]] = [0.0, *arguments[PADDED[name]]]
        elif name == "add_SOS":
            arguments[3:4] = len(arguments[3]), array(arguments[3], c_int)
        elif name == "get_constr_value":
            arguments[1:] = n, [0.0, *arguments[1]], None
        return self.raw(name, *arguments)


def run(library, calls, results):
    signal.alarm(SECONDS)
    library.make_lp.restype = c_void_p
    model = solved = Model(library, library.make_lp(*calls[0][1:]))
    for name, *arguments in calls[1:]:
        if name == "solve":
            # The library's answer is now and then wrong if it solves, edits and solves again.
            solved = Model(library, model.raw("copy_lp", kind=c_void_p))
        result = (solved if name in OF_A_SOLVE else model).call(name, *arguments)
        os.write(results.fileno(), json.dumps(result).encode() + b"\n")


def main():
    library = ctypes.CDLL(LIBRARY)
    for calls in json.load(sys.stdin):
        with tempfile.TemporaryFile() as results:
            if (child := os.fork()) == 0:
                os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # the library prints
                run(library, calls, results)
                os._exit(0)
            os.waitpid(child, 0)
            results.seek(0)
            print(json.dumps([json.loads(line) for line in results]), flush=True)


if __name__ == "__main__":
    main()
