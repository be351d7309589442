from dataclasses import replace
from pathlib import Path

import pytest

from lpsolve import Options, registry
from lpsolve.flags.table import OPTIONS
from support.command import lp_solve, needs_original, original

# docs/differences.md says why these are written otherwise.
DIFFERENT = {"-degen", "-BR", "-BG", "-presolver", "-C1", "-C2"}
CHOICE_FLAGS = [f for o in OPTIONS if o.key for choice in o.choices for f in choice.flags.split()]
NUMBER_FLAGS = [
    "-r 10 -e 0.1 -ga 2 -gr 0.3 -depth 7 -s4 10 -improve15",
    "-trej 1e-3 -epsd 1e-4 -epsb 1e-5 -epsel 1e-11 -epsp 1e-2 -ac 1e-3",
    "-presolvel -presolve -piv1 -pivh -pivf -B1 -Bc -Bw -s5 -sq -si -degenc -degenf -improve0",
]
ONE_RUN_FLAGS = ["", "-min", "-S4", "-f -o 5 -timeout 9 -t -d -v1"]


def write(run, flags, path="p.ini"):
    Path(path).unlink(missing_ok=True)
    assert run("farm.lp -S0 -wpar", path, flags).code == 0
    return Path(path).read_text()


@needs_original
def test_written_files_equal_the_originals(farm):
    for flags in sorted({*CHOICE_FLAGS, *NUMBER_FLAGS, *ONE_RUN_FLAGS} - DIFFERENT):
        assert write(lp_solve, flags) == write(original, flags), flags


@needs_original
@pytest.mark.parametrize("flags", NUMBER_FLAGS)
def test_each_program_reads_every_key_of_the_other(farm, flags):
    for writer, reader in ((lp_solve, original), (original, lp_solve)):
        text = write(writer, f"{flags} -f -o 5 -timeout 9 -v1 -o0", "first.ini")
        active = [line.removeprefix(";") if "=" in line else line for line in text.split("\n")]
        Path("first.ini").write_text("\n".join(active))
        assert write(reader, "-rpar first.ini") == text


def passes(options):
    return {registry.find(registry.Kind.PRESOLVE, name).name for name in options.presolve}


def test_options_survive_a_round_trip(farm):
    ours = [
        "--fast",
        "--seed 3 --no-cuts -bfp dense -r 9 -e 1.23456789e-5",
        "--branching reliability",
    ]
    for flags in {*CHOICE_FLAGS, *NUMBER_FLAGS[:2], *ours} - {"-o0"}:  # -o0 becomes a comment
        write(lp_solve, f"{flags} -parse_only")
        wanted, read = Options.from_flags(flags), Options.from_flags("-rpar p.ini")
        assert passes(read) == passes(wanted)
        wanted = replace(wanted, presolve=read.presolve, max_updates=wanted.max_updates or 250)
        assert read == wanted, flags
    write(lp_solve, "--fast -parse_only")
    assert Options.from_flags("-rpar p.ini").presolve == Options.fast().presolve


@needs_original
def test_the_original_passes_over_our_own_options(farm):
    assert "[Default.lpsolve]" in write(lp_solve, "--fast --seed 2 -degen -parse_only")
    assert original("farm.lp -rpar p.ini -S1").objective == 6315.625


def test_flags_override_the_file_wherever_they_stand(farm):
    Path("p.ini").write_text(
        "[default]\nEPSINT = 0.1 ; loose\npivoting='pricer_dantzig'\nmaxpivot=7"
    )
    options = Options.from_flags("-e 0.2 -rpar p.ini -r 9")
    assert (options.integer_tolerance, options.pricing, options.max_updates) == (0.2, "dantzig", 9)


def test_a_parameter_takes_effect(farm):
    Path("p.ini").write_text("[Default]\nprint_sol=1\n")
    assert lp_solve("farm.lp -rpar p.ini").stdout.count("Value of objective") == 2


@pytest.mark.parametrize("switch", ["-h", "-H"])
def test_one_section_is_replaced_and_all_else_is_kept(farm, switch):
    before, after = "; mine\n[A]\nepsint=0.3 ; why\n\n", "\n; about C\n[C]\nother=tool\n"
    Path("p.ini").write_text(f"{before}[b]\nepsint=0.4\n;debug=1\n[b.lpsolve]\nseed=1\n{after}")
    for _ in range(2):
        lp_solve(f"farm.lp -S0 -e 0.1 -wpar p.ini -wparopt '{switch} B'")
        text = Path("p.ini").read_text()
        assert text.startswith(before + "[B]\n") and text.endswith(";verbose=IMPORTANT\n" + after)
    for section, tolerance in (("A", 0.3), ("B", 0.1)):
        options = Options.from_flags(f"-rpar p.ini -rparopt '{switch} {section}'")
        assert (options.integer_tolerance, options.seed) == (tolerance, 0)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them(farm, encoding):
    Path("p.ini").write_bytes("[Default]\r\n; café\r\nepsint\xa0=\t0.1\r\n\x1a".encode(encoding))
    assert Options.from_flags("-rpar p.ini").integer_tolerance == 0.1


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("epsin=0.1", "p.ini:2: unknown parameter 'epsin'; did you mean epsint?"),
        ("epsint=0,1", "write a decimal point"),
        ("epsint", "expected key=value"),
        ("pivoting=PRICER_DEVX", "did you mean PRICER_DEVEX?"),
        ("pivoting=PRICER_DEVEX + PRICER_DANTZIG", "cannot be both"),
        ("trace=maybe", "trace must be 0 or 1"),
        ("[Default.lpsolve]\npricing=./rule.py", "only installed plugins"),
    ],
)
def test_a_bad_line_is_named(farm, line, message):
    Path("p.ini").write_text(f"[Default]\n{line}\n")
    output = lp_solve("farm.lp -rpar p.ini")
    assert output.code == 255 and message in output.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[Other]\nepsint=0.1", "there is no section [Default]"),
        ("[Default]\nnegrange=0", "negrange has no counterpart"),
        ("[Default]\npivoting=PRICER_DEVEX + PRICE_PARTIAL", "PRICE_PARTIAL has no counterpart"),
    ],
)
def test_what_has_no_effect_gets_a_warning(farm, text, message):
    Path("p.ini").write_text(text)
    output = lp_solve("farm.lp -rpar p.ini")
    assert output.code == 0 and message in output.stderr
