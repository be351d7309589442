"""Run with pytest, once the package is installed."""

from lpsolve import testing

FARM = """\
       ,wheat,barley
max    ,  143,    60
storage,  120,   210,<=,15000
money  ,  110,    30,<=, 4000
land   ,    1,     1,<=,   75
"""


class TestTable(testing.FormatSuite):
    format = "table"
    samples = {FARM: 6315.625}  # noqa: RUF012


class TestInverse(testing.FactorizationSuite):
    factorization = "inverse"


class TestLeastUsed(testing.PricingSuite):
    rule = "least_used"


class TestIdleRows(testing.PresolveSuite):
    passes = ("idle_rows",)
