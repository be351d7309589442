"""One DIMACS file for each kind of problem, and their optima."""

MIN_COST = """c four towns
p min 4 5
n 1 7
n 4 -7
a 1 2 0 5 1
a 1 3 1 9 4
a 2 3 0 9 1
a 2 4 0 2 2
a 3 4 0 9 3
"""
# Flow that goes round the cycle 2, 3 or back into the source must not count.
MAX_FLOW = "p max 4 6\nn 1 s\nn 4 t\na 1 2 9\na 2 3 50\na 3 2 40\na 3 4 5\na 2 4 1\na 2 1 7\n"
ASSIGNMENT = "p asn 4 4\nn 1\nn 2\na 1 3 1\na 1 4 2\na 2 3 3\na 2 4 9\n"
OPTIMA = {MIN_COST: 35, MAX_FLOW: 6, ASSIGNMENT: 5}
