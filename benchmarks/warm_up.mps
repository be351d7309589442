NAME          WARMUP
ROWS
 N  cost
 L  first
 L  second
 G  third
COLUMNS
    start     'MARKER'                 'INTORG'
    a         cost      -5             first     6
    a         second    1              third     2
    b         cost      -4             first     4
    b         second    2              third     3
    c         cost      -3             first     3
    c         second    5              third     1
    end       'MARKER'                 'INTEND'
RHS
    rhs       first     23             second    9
    rhs       third     1
BOUNDS
 UP bound     a         9
 UP bound     b         9
 UP bound     c         9
ENDATA
