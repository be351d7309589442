cdef enum:
    END_OF_FILE
    NAME
    LABEL  # a name and a colon; its span is the name
    SET_TYPE  # a name and two colons, as in "S1::"
    NUMBER  # unsigned
    SIGN  # its value is 1 or -1
    RELATION  # its `relation` is one of those below
    ARROW  # the "->" of an indicator constraint

# A relation has the value of its lpsolve.RowKind.
cdef enum:
    NO_RELATION = 0
    AT_MOST = 1
    AT_LEAST = 2
    EQUAL = 3
