# The six fields of an MPS data card.
cdef enum:
    CODE = 0
    OWNER = 1  # the column, or the set of right-hand sides, ranges or bounds
    FIRST_NAME = 2
    FIRST_VALUE = 3
    SECOND_NAME = 4
    SECOND_VALUE = 5
    FIELDS = 6
