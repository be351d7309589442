"""The options that read and write files."""

from lpsolve.flags.table.row import Choice, Form, Group, Option

# fmt: off
READING = Group("Reading a model", (
    Option("", "--format NAME", "format", Form.PLUGIN,
           "The format of the input, whatever its suffix. Without this it is lp.", choices=(
        Choice("-lp", "lp", "", "lp_solve's LP format."),
        Choice("-mps", "mps", "", "MPS in fixed columns."),
        Choice("-fmps", "fmps", "", "MPS with blanks between its fields."),
    )),
    Option("-mps_free", "--mps-free", "free_mps", Form.SWITCH, "Read free MPS, even after -mps."),
    Option("-mps_ibm", "--mps-ibm", "ibm_mps", Form.SWITCH,
           "Read MPS, and take an integer column with no bounds to be binary."),
    Option("-mps_negobjconst", "--mps-negate-constant", "negate_constant", Form.SWITCH,
           "Read MPS, and give the objective's constant the other sign."),
    Option("-rxli", "--read-xli NAME FILE", "read_xli", Form.PAIR,
           "Read FILE with a format plugin: an installed name, a path, or a C library."),
    Option("-rxlidata", "--read-xli-data FILE", "read_xli_data", Form.TEXT,
           "A second file for the reading plugin."),
    Option("-rxliopt", "--read-xli-options TEXT", "read_xli_options", Form.TEXT,
           "Options for the reading plugin."),
    Option("", "--maximize true|false", "maximize", Form.CHOICE,
           "Overrule the model's direction. The objective's coefficients stay.", choices=(
        Choice("-min", False, "", "Minimise."),
        Choice("-max", True, "", "Maximise."),
    )),
    Option("-noint", "--no-integers", "ignore_integers", Form.SWITCH,
           "Let integer columns take any value. The bounds of bin, sec and sets still hold."),
    Option("-nonames", "--no-names", "no_names", Form.SWITCH, "Both of the next two."),
    Option("-norownames", "--no-row-names", "no_row_names", Form.SWITCH,
           "Call the rows R1, R2 and so on."),
    Option("-nocolnames", "--no-column-names", "no_column_names", Form.SWITCH,
           "Call the columns C1, C2 and so on."),
))

WRITING = Group("Writing a model or a solution", (
    Option("-wlp", "--write-lp FILE", "write_lp", Form.TEXT, "Write the model in the LP format."),
    Option("-wmps", "--write-mps FILE", "write_mps", Form.TEXT, "Write the model as fixed MPS."),
    Option("-wfmps", "--write-free-mps FILE", "write_free_mps", Form.TEXT,
           "Write the model as free MPS."),
    Option("-wxli", "--write-xli NAME FILE", "write_xli", Form.PAIR,
           "Write the model with a format plugin."),
    Option("-wxliopt", "--write-xli-options TEXT", "write_xli_options", Form.TEXT,
           "Options for the plugin of -wxli."),
    Option("-wxlisol", "--write-solution NAME FILE", "write_solution", Form.PAIR,
           "Write the solution with a format plugin."),
    Option("-wxlisolopt", "--write-solution-options TEXT", "write_solution_options", Form.TEXT,
           "Options for the plugin of -wxlisol."),
    Option("-wafter", "--write-after", "write_after", Form.SWITCH,
           "Write the model after the solve, as presolve left it."),
    Option("-parse_only", "--parse-only", "parse_only", Form.SWITCH,
           "Read and write, but do not solve."),
))

STARTING = Group("Parameter files, bases and starting points", (
    Option("-rpar", "--read-parameters FILE", "read_parameters", Form.TEXT,
           "Take options from an INI file. Flags override it."),
    Option("-rparopt", "--read-parameters-options TEXT", "read_parameters_options", Form.TEXT,
           "'-h NAME' or '-H NAME' reads that section in place of [Default]."),
    Option("-wpar", "--write-parameters FILE", "write_parameters", Form.TEXT,
           "Write the options to an INI file, whose other sections stay."),
    Option("-wparopt", "--write-parameters-options TEXT", "write_parameters_options", Form.TEXT,
           "'-h NAME' or '-H NAME' writes that section in place of [Default]."),
    Option("-rbas", "--read-basis FILE", "read_basis", Form.TEXT,
           "Start from the basis in an MPS basis file."),
    Option("-gbas", "--guess-basis FILE", "guess_basis", Form.TEXT,
           "Start from a basis at the point that FILE gives, in lines of name:value."),
    Option("-wbas", "--write-basis FILE", "write_basis", Form.TEXT,
           "Write the final basis as an MPS basis file."),
    Option("", "--start FILE", "start", Form.TEXT,
           "Offer the tree search a first solution: lines of name:value, an earlier report, or a "
           "solution in our JSON or CSV. For an LP this is -gbas."),
    Option("", "--save FILE", "save", Form.TEXT,
           "Replace FILE by each better solution as it is found, for --start to go on from. "
           "It is JSON, or CSV if its name ends in .csv."),
))
