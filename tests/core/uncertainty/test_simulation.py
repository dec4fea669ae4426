import itertools
import math
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from scipy import stats

from tests.support.models import NAMES, input_lists, models
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.uncertainty import Input, simulate, simulate_histogram
from xl_uncert.core.uncertainty.measurement import set_up
from xl_uncert.core.uncertainty.models.model import Term, assemble
from xl_uncert.core.uncertainty.simulation import cache, program, summary, trials
from xl_uncert.core.uncertainty.simulation.inversion import STEPS
from xl_uncert.core.uncertainty.simulation.shapes import shape_of

# Each has the value 4 and u = 1.
SHAPES = {
    "normal": stats.norm(4),
    "rectangular": stats.uniform(4 - 3**0.5, 2 * 3**0.5),
    "triangular": stats.triang(0.5, 4 - 6**0.5, 2 * 6**0.5),
    "arcsine": stats.arcsine(4 - 2**0.5, 2 * 2**0.5),
    "t": stats.t(9, 4),
    "lognormal": stats.lognorm(math.sqrt(math.log(17 / 16)), scale=4 / math.sqrt(17 / 16)),
}
MASS_MODEL = "(mR+dm)*(1+(air-1.2)*(1/weight-1/reference))-100000"
MASS = [
    Input("mR", 100_000, 0.05),
    Input("dm", 1.234, 0.02),
    Input("air", 1.2, 0.1 / 3**0.5, "rectangular"),
    Input("weight", 8000, 1000 / 3**0.5, "rectangular"),
    Input("reference", 8000, 50 / 3**0.5, "rectangular"),
]


def values_of(model, inputs, count, correlations=None):
    return trials.Trials(set_up(model, inputs, correlations), seed=1).values(count)


@pytest.fixture(autouse=True)
def _empty_cache():
    cache._outcomes.clear()


@pytest.mark.parametrize("name", SHAPES)
def test_each_distribution(name):
    values = values_of("x", [Input("x", 4, 1, name, 9)], 200_000)
    assert stats.kstest(values, SHAPES[name].cdf).pvalue > 0.001
    assert abs(np.corrcoef(values[:-65_536], values[65_536:])[0, 1]) < 0.01


@pytest.mark.parametrize(
    ("name", "dof", "expected"),
    [
        *((name, 9, SHAPES[name]) for name in SHAPES if name != "rectangular"),
        ("t", 1, stats.t(1, 4)),
    ],
)
def test_a_draw_is_the_quantile_of_its_bits(name, dof, expected):
    bits = np.linspace(0, STEPS - 1, 100_003).astype(np.uint32)
    draws = np.empty(bits.size)
    shape_of(Input("x", 4, 1, name, dof)).draw(bits, draws)
    assert np.abs(expected.cdf(4 + draws) - (bits + 0.5) / STEPS).max() < 2e-6


@pytest.mark.parametrize("level", [0.5, 0.9, 0.95, 0.999])
@pytest.mark.parametrize("model", ["EXP(x)", "IF(x>0,1,0)", "MAX(x,-1.7)", "1e-200*x", "1e9+x"])
def test_summary_is_that_of_all_trials_sorted(model, level):
    """JCGM 101 7.6 and 7.7, followed to the letter."""
    count, inputs = 150_001, [Input("x", 0, 1)]
    ordered = np.sort(values_of(model, inputs, count))
    q = int(level * count + 0.5)
    r = (count - q + 1) // 2 - 1
    shortest = (ordered[q:] - ordered[:-q]).argmin()
    result = simulate(model, inputs, level=level, trials=count)
    assert (result.lower, result.upper) == (ordered[r], ordered[r + q])
    assert (result.shortest_lower, result.shortest_upper) == tuple(
        ordered[[shortest, shortest + q]]
    )
    size = np.ptp(ordered)
    assert result.mean == pytest.approx(ordered.mean(), rel=1e-10, abs=0)
    assert result.u / size == pytest.approx(((ordered - ordered[0]) / size).std(ddof=1), rel=1e-10)


@pytest.mark.parametrize("seed", range(1, 9))
def test_a_pilot_that_misjudges_a_tail_changes_no_result(monkeypatch, seed):
    """With this margin, it keeps too few trials of each tail about every second time."""
    monkeypatch.setattr(summary, "_PILOT_MARGIN", 0)
    count, inputs = 150_000, [Input("x", 0, 1)]
    ordered = np.sort(trials.Trials(set_up("x", inputs, None), seed).values(count))
    shortest = (ordered[142_500:] - ordered[:7500]).argmin()
    result = simulate("x", inputs, trials=count, seed=seed)
    assert (result.lower, result.upper) == (ordered[3749], ordered[146_249])
    assert result.shortest_lower == ordered[shortest]


@given(models, input_lists)
def test_trials_are_the_model_at_the_draws(model, inputs):
    every = "+0*a+0*b+0*c"
    draws = {name: values_of(name + every, inputs, 50) for name in NAMES}
    assert values_of(model.text + every, inputs, 50) == pytest.approx(model.compute(np, draws))


@pytest.mark.parametrize("room", [2**21, 40], ids=["at once", "in strips"])
def test_an_intermediate_result_lasts_until_its_last_use(monkeypatch, room):
    def compute(a, b):
        total, product = a + b, a * b
        return (total * a - product * b) * total + product

    monkeypatch.setattr(program, "_INTERMEDIATES_AT_ONCE", room)
    inputs, terms = [Input("a", 1, 1), Input("b", 2, 1)], [Term(), Term()]
    model = assemble(compute(*terms), ["a", "b"], terms)
    a, b = (values_of(text, inputs, 55) for text in ("a+0*b", "b+0*a"))
    assert values_of(model, inputs, 55) == pytest.approx(compute(a, b))


@pytest.mark.parametrize(
    ("distribution", "last_u", "u", "upper", "valid"),
    [("normal", 1, 2, 3.92, True), ("rectangular", 10, 10.15, 17.02, False)],
)
def test_jcgm_101_9_2_additive_models(distribution, last_u, u, upper, valid):
    inputs = [Input(n, 0, last_u if n == "d" else 1, distribution) for n in "abcd"]
    result = simulate("a+b+c+d", inputs)
    assert (result.u, result.upper, -result.lower) == pytest.approx((u, upper, upper), rel=0.004)
    assert result.gum_valid is valid


@pytest.mark.parametrize("count", [1_000_000, "auto"])
def test_jcgm_101_9_3_mass_calibration(count):
    result = simulate(MASS_MODEL, MASS, trials=count)
    assert (result.mean, result.u) == pytest.approx((1.2341, 0.0754), abs=0.0005)
    shortest = (result.shortest_lower, result.shortest_upper)
    assert shortest == pytest.approx((1.0834, 1.3825), abs=0.004)
    assert not result.gum_valid


@pytest.mark.parametrize(
    ("x", "r", "mean", "u", "upper"),
    [
        (0, 0, 50, 50, 150),
        (0.01, 0, 150, 112, 367),
        (0, 0.9, 50, 67, 185),
        (0.01, 0.9, 150, 121, 398),
    ],
)
def test_jcgm_101_9_4_comparison_loss(x, r, mean, u, upper):
    result = simulate("1e6*(a^2+b^2)", [Input("a", x, 0.005), Input("b", 0, 0.005)], r)
    assert (result.mean, result.u, result.shortest_upper) == pytest.approx(
        (mean, u, upper), rel=0.01
    )


@pytest.mark.parametrize("seed", range(1, 9))
def test_chance_does_not_fail_a_linear_model(seed):
    assert simulate("a+b", [Input("a", 0, 0.7), Input("b", 0, 0.7)], seed=seed).gum_valid


@pytest.mark.parametrize("r", [-1, -0.6, 0.95, 1])
@pytest.mark.parametrize(("first", "second"), [*itertools.combinations_with_replacement(SHAPES, 2)])
def test_the_stated_correlation_is_reached(first, second, r):
    inputs = [Input("a", 4, 1, first, 9), Input("b", 4, 1, second, 9)]
    a, b = (values_of(model, inputs, 60_000, r) for model in ("a+0*b", "b+0*a"))
    assert np.corrcoef(a, b)[0, 1] == pytest.approx(r, abs=0.02 * (1 - r * r) + 1e-6)
    for values, name in ((a, first), (b, second)):
        assert (values.mean(), values.std()) == pytest.approx((4, SHAPES[name].std()), rel=0.015)
        if abs(r) < 0.9:
            assert stats.kstest(values[:5000], SHAPES[name].cdf).pvalue > 0.001


def test_a_matrix_over_all_distributions():
    inputs = [Input(f"x{n}", 4, 1, name, 9) for n, name in enumerate(SHAPES)]
    signs = np.array([1, -1, 1, 1, -1, 1])
    matrix = np.outer(signs, signs) * 0.99 ** np.abs(np.subtract.outer(range(6), range(6)))
    every = "".join(f"+0*{quantity.name}" for quantity in inputs)
    draws = [values_of(quantity.name + every, inputs, 100_000, matrix) for quantity in inputs]
    assert np.corrcoef(draws) == pytest.approx(matrix, abs=0.002)


@pytest.mark.parametrize("count", [300_000, "auto"])
def test_a_seed_gives_the_same_result_on_any_number_of_cores(monkeypatch, count):
    inputs = [Input("a", 4, 1, "triangular"), Input("b", 4, 1, "t", 9), Input("c", 4, 1)]
    matrix = [[1, 0.5, 0], [0.5, 1, 0], [0, 0, 1]]
    results = set()
    for cores in (1, 2, 7):
        cache._outcomes.clear()
        monkeypatch.setattr(trials, "usable_cores", lambda cores=cores: cores)
        results.add(simulate("a*b+c", inputs, matrix, trials=count, seed=5))
    assert len(results) == 1
    assert simulate("a*b+c", inputs, matrix, trials=count, seed=6).u != results.pop().u


def test_a_saved_seed_keeps_its_random_numbers():
    """The recipe is public, and workbooks on file depend on it."""
    stream = np.random.SFC64(np.random.SeedSequence(1, spawn_key=(1,)))
    bits = stream.random_raw(2**16).view(np.uint32)
    expected = stats.norm.ppf((bits[: 2**16] + 0.5) / STEPS) + bits[2**16 :].view(np.int32) / STEPS
    inputs = [Input("a", 0, 1), Input("b", 0, 12**-0.5, "rectangular")]
    assert np.abs(values_of("a+b", inputs, 2**17)[2**16 :] - expected).max() < 2e-4


@pytest.mark.parametrize(
    ("model", "share"),
    [("SQRT(x+1)", r"15\.\d"), ("1/(1/(x>0))", r"(50|49\.9)"), ("IF(LN(x)>0,1,2)", r"(50|49\.9)")],
)
def test_trials_outside_the_domain_are_counted_and_never_dropped(model, share):
    with pytest.raises(OutOfRangeError, match=rf"no value in {share}\S* % of the trials"):
        simulate(model, [Input("x", 0, 1)])


def test_a_branch_that_is_not_taken_may_leave_the_domain():
    for model in ("IF(x>0,SQRT(x)^4,0)", "IFERROR(SQRT(x)^4,0)", "IF(MAX(x,0)=0,0,x^2)"):
        assert simulate(model, [Input("x", 0, 1)]).mean == pytest.approx(0.5, rel=0.01)


def test_a_t_distribution_without_a_variance_has_an_interval_but_no_u():
    result = simulate("x", [Input("x", 0, 1, "t", 2)])
    assert (result.u, result.k) == (None, None)
    assert result.upper == pytest.approx(stats.t.ppf(0.975, 2), rel=0.01)
    cauchy = simulate("x", [Input("x", 0, 1, "t", 1)], trials="auto")
    assert cauchy.mean is None
    assert cauchy.upper == pytest.approx(stats.t.ppf(0.975, 1), abs=0.1)


def test_scatter_below_the_last_digit_is_refused():
    with pytest.raises(OutOfRangeError, match="too small for the 16 digits"):
        simulate("x", [Input("x", 1e15, 1e-3)], trials=1000)


def test_items_of_one_simulation_run_it_once_and_the_cache_is_bounded(monkeypatch):
    runs = []
    digest = trials.Trials.digest
    monkeypatch.setattr(trials.Trials, "digest", lambda *given: runs.append(1) or digest(*given))
    monkeypatch.setattr(cache, "_MOST_ENTRIES", 2)
    for value, expected_runs in [(1, 1), (1, 1), (2, 2), (1, 2), (3, 3), (2, 4)]:
        simulate("2*x", [Input("x", value, 1)], trials=100)
        assert len(runs) == expected_runs


@pytest.mark.parametrize("level", [0.5, 0.95])
def test_memory_stays_below_twelve_bytes_a_trial(level):
    tracemalloc.start()
    simulate("a*b*c", [Input(name, 10, 0.2) for name in "abc"], level=level, trials=10**7)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 12 * 10**7


def test_histogram_is_the_density():
    found = simulate_histogram("x", [Input("x", 4, 1, "triangular")], bins=40)
    assert found.densities == pytest.approx(SHAPES["triangular"].pdf(found.centres), abs=0.006)
    assert sum(found.densities) * (found.centres[1] - found.centres[0]) == pytest.approx(1)


def test_stray_trials_do_not_squeeze_the_histogram():
    found = simulate_histogram("x", [Input("x", 0, 1, "t", 3)])
    assert found.centres[-1] == pytest.approx(stats.t.ppf(0.999, 3), rel=0.1)
