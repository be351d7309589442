*<meta creator='lp_solve v5.5'>
*<meta rows=5>
*<meta columns=3>
*<meta equalities=0>
*<meta SOS=1>
*<meta integers=1>
*<meta origsense='MAX'>
*
NAME                  
OBJSENSE
 MAX
ROWS
 N  gain    
 L  room     $ all space
 L  on      
 L  off     
USERCUTS
 L  cut     
LAZYCONS
 L  late    
COLUMNS
    x         gain      2.5000000000   room      1.0000000000
    x         on        1.0000000000   off       1.0000000000
    x         cut       1.0000000000
    y         gain      1.0000000000   room      1.0000000000
    y         off       2.0000000000   late      1.0000000000
    MARK0000  'MARKER'                 'INTORG'
    b         gain      -3.000000000   cut       -1.000000000
    b         late      -1.000000000
    MARK0001  'MARKER'                 'INTEND'
RHS
    RHS       room      10.000000000   on        8.0000000000
    RHS       off       4.0000000000   cut       7.0000000000
BOUNDS
 UP BND       y         1500.5000000
 BV BND       b        * the switch
SOS
 S2 SOS       SOS1      1.0000000000
    x                   1.0000000000
    y                   2.0000000000
INDICATORS
 IF on        b         1
 IF off       b         0
ENDATA
