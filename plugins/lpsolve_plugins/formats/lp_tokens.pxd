# The kinds of token in the LP format. The three relations have the values of lpsolve.RowKind.
cdef enum:
    END = 0
    AT_MOST = 1
    AT_LEAST = 2
    EQUAL = 3
    NUMBER = 4
    NAME = 5
    LABEL = 6  # a name with its colon
    SIGN = 7
    TIMES = 8
    COMMA = 9
    COLON = 10
    SEMICOLON = 11
