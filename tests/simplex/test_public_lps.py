"""The Netlib LPs and Chinneck's infeasible ones."""

import pytest

import lpsolve
from lpsolve import Options, Status
from support.models import shuffled
from support.public_models import for_each, public_models

pytestmark = pytest.mark.filterwarnings("ignore::lpsolve.LpSolveWarning")

NETLIB = public_models("netlib")
ALGORITHM_FLAGS = (
    "-s0 -s1 -s2 -s3 -s4 -s5 -s6 -s7 -sp -si -se -sq -sl -sd -sr -sc -C0 -C1 -C2 "
    "-prim -dual -simplexpp -simplexdp -simplexpd -simplexdd -r10 -o0 -o1 "
    "-improve0 -improve1 -improve2 -improve4 -improve8 -improve15 "
    "-piv0 -piv1 -piv2 -piv3 -pivf -pivm -piva -pivr -pivll -pivla -pivh -pivt "
    "-degen -degenc -degend -degenf -degens -degenn -degenl -degeni -degenb -degenr -degenp"
)
VALUE_FLAGS = ("-trej 1e-5", "-epsd 1e-8", "-epsb 1e-9", "-epsel 1e-11", "-epsp 1e-3")


def assert_optimum(model, options, public):
    result = lpsolve.solve(model, options)
    assert result.status == Status.OPTIMAL, options
    assert result.objective == pytest.approx(public.objective, rel=1e-7), options


@for_each(NETLIB)
def test_netlib(public):
    model = lpsolve.read(public.path)
    for options in (Options(), Options.fast()):
        assert_optimum(model, options, public)
        assert_optimum(shuffled(model, seed=1), options, public)


@for_each(public_models("infeasible"))
def test_infeasible(public):
    model = lpsolve.read(public.path)
    assert lpsolve.solve(model).status == Status.INFEASIBLE
    assert lpsolve.solve(shuffled(model, seed=1), Options.fast()).status == Status.INFEASIBLE


@for_each(NETLIB[:30])
def test_each_flag_keeps_the_optimum(public):
    model = lpsolve.read(public.path)
    for flag in (*ALGORITHM_FLAGS.split(), *VALUE_FLAGS):
        assert_optimum(model, Options.from_flags(flag), public)
