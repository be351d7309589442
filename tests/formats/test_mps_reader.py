"""Fixed and free MPS, section by section."""

import math

import pytest

import lpsolve
from lpsolve import OptionError, ParseError, SosSet
from support.highs import read_with_highs
from support.public_models import for_each, public_models
from support.same_model import meaning, read_text

INF = math.inf


def free(rest="", head="NAME\n", rows=" L r\n", columns=" x cost 1 r 1\n y r 2\n", **keywords):
    text = f"{head}ROWS\n N cost\n{rows}COLUMNS\n{columns}{rest}ENDATA\n"
    return read_text(text, "fmps", **keywords)


def fixed(cards, rows=" L  r\n"):
    return read_text(f"NAME\nROWS\n N  cost\n{rows}COLUMNS\n{cards}\nENDATA\n", "mps")


@pytest.mark.parametrize(
    ("kind", "span", "lower", "upper"),
    [
        ("L", "2", 3, 5),
        ("L", "-2", 3, 5),
        ("G", "2", 5, 7),
        ("G", "-2", 5, 7),
        ("E", "2", 5, 7),
        ("E", "-2", 3, 5),
        ("G", "0", 5, 5),
        ("E", "1e30", 5, INF),
    ],
)
def test_ranges(kind, span, lower, upper):
    model, _ = free(f"RANGES\n rng r {span}\nRHS\n r 5\n", rows=f" {kind} r\n")
    assert (model.row_lower[0], model.row_upper[0]) == (lower, upper)


@pytest.mark.parametrize(
    ("cards", "column"),
    [
        ("UP b x 4", (0, 4, False, False)),
        ("up x 1D1", (0, 10, False, False)),
        ("LO b x -1e30", (-INF, INF, False, False)),
        ("LO b x -Inf", (-INF, INF, False, False)),
        ("FX b x -3", (-3, -3, False, False)),
        ("FR b x", (-INF, INF, False, False)),
        ("UP b x 3\n MI x", (-INF, 3, False, False)),
        ("PL b x", (0, INF, False, False)),
        ("UP b x -2\n LO b x -5", (-5, -2, False, False)),
        ("LO b x 0\n UP b x -2", (0, -2, False, False)),
        ("BV b x", (0, 1, True, False)),
        ("BV x 1", (0, 1, True, False)),
        ("LI b x 2\n UI b x 4", (2, 4, True, False)),
        ("LO b x 1\n SC b x 4", (1, 4, False, True)),
        ("SC b x 0", (0, INF, False, True)),
        ("SI b x", (0, INF, True, True)),
    ],
)
def test_bounds(cards, column):
    model, warnings = free(f"BOUNDS\n {cards}\n")
    assert (meaning(model)["columns"]["x"][1:], model.num_columns, warnings) == (column, 2, [])


@pytest.mark.parametrize("head", ["OBJSENSE\n MAX\n", "objsense maximize\n", "OBJSENSE\nMAX\n"])
def test_objsense(head):
    assert free(head=head)[0].maximize


def test_objname_chooses_among_the_free_rows_and_the_others_go():
    columns = " x cost 1 gain 2\n x r 3\n"
    rows = " N gain\n N third\n L r\n"
    model, warnings = free("RHS\n cost 4 gain 5\n", "OBJNAME\n gain\n", rows, columns)
    assert len(warnings) == 1
    assert "'cost' is of type N" in warnings[0]
    assert (model.objective_name, model.objective[0], model.objective_constant) == ("gain", 2, 5)
    assert model.row_names == ("r",)


def test_the_last_column_is_kept_without_an_rhs_section():
    assert free()[0].column_names == ("x", "y")


def test_a_card_without_a_name_goes_on_with_the_last_column():
    model, _ = free(columns=" x cost 1\n r 2\n y r 3 $ a comment\n")
    assert meaning(model)["rows"] == [(-INF, {"x": 2, "y": 3}, 0)]


def test_ibm_markers_are_binary_only_without_any_bound():
    columns = " m 'MARKER' 'INTORG'\n x r 1\n y r 1\n m 'MARKER' 'INTEND'\n z r 1\n"
    model, _ = free("BOUNDS\n LO b y 0\n", columns=columns, options=["-mps_ibm"])
    assert model.integer.tolist() == [True, True, False]
    assert model.column_upper.tolist() == [1, INF, INF]


@pytest.mark.parametrize(
    "cards",
    [
        " S2 SOS s 7\n SOS x 9\n SOS y 3\n",
        " S2 SOS s 7\n x 9\n y 3\n",
        " S2 s:7\n x:9\n y:3\n",
    ],
)
def test_special_ordered_sets(cards):
    assert free(f"SOS\n{cards}")[0].sos == (SosSet("s", 2, (1, 0), (3, 9), 7),)


@pytest.mark.parametrize(
    ("cards", "name", "value"),
    [
        ("    x y       r         2", "x y", 2),
        ("    x         r                   2.   cost      1" + " " * 22 + "00000010", "x", 2),
        ("    x         r         0.12345678901234567", "x", 0.12345678901234567),
        ("    x         r         - 2.5 E+1", "x", -25),
        ("    x         r         2              $ a comment, in any columns", "x", 2),
        ("\tx\tr\t2", "x", 2),
        ("    crème     r         2.0000000000   cost      1", "crème", 2),
        ("    crème    r         2.0000000000   cost      1", "crème", 2),
    ],
)
def test_fixed_cards(cards, name, value):
    model, warnings = fixed(cards)
    assert (meaning(model)["rows"], warnings) == ([(-INF, {name: value}, 0)], [])


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"columns": " x r 1 typo 2\n"}, "'typo' is not in the ROWS section"),
        ({"columns": " x r 1 r 2\n"}, "second coefficient"),
        ({"columns": " x r 1 cost 2 r 3\n"}, "ignored 'r 3'"),
        ({"rest": "RHS\n r 1\n r 2\n"}, "second right-hand side"),
        ({"rest": "RANGES\n r 1\n r 2\n"}, "second range"),
        ({"rest": "BOUNDS\n UP a x 1\n UP b y 1\n"}, "second set, 'b'"),
        ({"rest": "BOUNDS\n UP b z 1\n"}, "'z' is not in the COLUMNS section"),
    ],
)
def test_doubtful_input_gets_one_warning(keywords, words):
    (warning,) = free(**keywords)[1]
    assert words in warning


@pytest.mark.parametrize(
    ("keywords", "line", "words"),
    [
        ({"rows": " L r\n G r\n"}, 5, "already a row"),
        ({"rows": " X r\n"}, 4, "N, L, G or E"),
        ({"rows": " L r 1\n"}, 4, "cannot hold a blank"),
        ({"columns": " x r 1\n y r 1\n x cost 1\n"}, 8, "must stand together"),
        ({"columns": " x r inf\n"}, 6, "must be finite"),
        ({"columns": " x r 1,5\n"}, 6, "write 1.5"),
        ({"columns": " x r 1_0\n"}, 6, "not a number"),
        ({"columns": " x\n"}, 6, "number is missing"),
        ({"columns": "x r 1\n"}, 6, "starts with a blank"),
        ({"columns": " m 'MARKER' 'SOSORG'\n"}, 6, "not 'SOSORG'"),
        ({"rest": "BOUNDS\n UP b x\n"}, 9, "number is missing"),
        ({"rest": "BOUNDS\n XX b x 1\n"}, 9, "not a type of bound"),
        ({"rest": "QUADOBJ\n x x 1\n"}, 8, "quadratic terms"),
        ({"rest": "SOS\n x 1\n"}, 9, "start with its type"),
        ({"rest": "SOS\n S1 SOS s 1\n SOS z 1\n"}, 10, "unknown column 'z'"),
        ({"head": "OBJSENSE\n UP\n"}, 2, "MAX or MIN"),
        ({"head": "OBJNAME gain\n"}, 0, "no N row"),
    ],
)
def test_bad_input_is_refused_with_its_line(keywords, line, words):
    with pytest.raises(ParseError) as caught:
        free(**keywords)
    assert caught.value.line == line
    assert words in str(caught.value)


def test_a_file_that_was_cut_short_is_refused():
    with pytest.raises(ParseError, match="without ENDATA"):
        read_text("NAME\nROWS\n N c\nCOLUMNS\n x c 1\n", "fmps")


def test_an_unknown_option_is_refused():
    with pytest.raises(OptionError, match="-mps_ibm"):
        free(options="-ibm")


@pytest.mark.parametrize(
    ("rows", "cards", "name"),
    [
        (" L  r\n", "    x y       r         2", "x y"),  # only the fixed reader takes this
        (" L  r\n", "    x r 2", "x"),
        (" L   r\n", "    x         r         2", "x"),  # in columns, but not the same ones
    ],
)
def test_the_suffix_means_fixed_or_else_free(tmp_path, rows, cards, name):
    path = tmp_path / "model.MPS"
    path.write_text(f"NAME\nROWS\n N  cost\n{rows}COLUMNS\n{cards}\nENDATA\n")
    assert meaning(lpsolve.read(path))["rows"] == [(-INF, {name: 2}, 0)]


@for_each([each for kind in ("netlib", "miplib3") for each in public_models(kind)[:40:3]])
@pytest.mark.filterwarnings("ignore::lpsolve.LpSolveWarning")
def test_public_models_are_read_as_highs_reads_them(public):
    ours, theirs = lpsolve.read(public.path), read_with_highs(public.path)
    assert ours.num_nonzeros == public.nonzeros
    for field in ("objective", "row_lower", "row_upper", "column_lower", "integer"):
        assert (getattr(ours, field) == getattr(theirs, field)).all(), field
    for field in ("start", "index", "value"):
        assert (getattr(ours.matrix, field) == getattr(theirs.matrix, field)).all(), field
    # HiGHS makes an integer column with no bounds binary.
    as_ibm = lpsolve.files.read(public.path, options=["-mps_ibm"])
    assert (as_ibm.column_upper == theirs.column_upper).all()
