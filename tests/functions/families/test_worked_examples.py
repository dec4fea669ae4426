"""The calibration and validation examples of the source articles, and of the standards.

The data are the sources'; the values are theirs, carried to more digits with scipy.
"""

import pytest
from numpy.testing import assert_allclose

from tests.support.reports import assert_items, items
from xl_uncert import call
from xl_uncert.functions import data_sets as published


def ys_and_xs(data_set):
    return data_set.data["ys"], data_set.data["xs"]


def check(name, *arguments, tolerance=1e-9, **expected):
    assert_items(items(name, *arguments), expected, tolerance)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("CAL_Y", [1.22, 2.14, 3.06, 3.98, 4.9]),
        ("CI_LOWER", [0.483210412, 1.619011086, 2.634614333, 3.459011086, 4.163210412]),
        ("CI_UPPER", [1.956789588, 2.660988914, 3.485385667, 4.500988914, 5.636789588]),
        ("PI_LOWER", [0.016827642, 1.055475092, 2.018022173, 2.895475092, 3.696827642]),
        ("PI_UPPER", [2.423172358, 3.224524908, 4.101977827, 5.064524908, 6.103172358]),
    ],
)
def test_pressure_sensor_limits(name, expected):
    ys, xs = ys_and_xs(published.PRESSURE_SENSOR)
    assert_allclose(call(name, [xs], ys, xs), [expected], rtol=0, atol=1e-9)


def test_pressure_sensor_fit_and_next_point():
    data = ys_and_xs(published.PRESSURE_SENSOR)
    check("CAL_FIT", *data, slope=0.184, intercept=1.22, sxx=250, x_mean=10, y_mean=3.06, dof=3)
    check("CAL_FIT", *data, se_slope=0.01890326250501, se_intercept=0.2315167380558)
    check("CAL_FIT", *data, s_residual=0.2988868236195, r2=0.9693082913422, f=94.74626865672)
    check("CAL_FIT", *data, ss_regression=8.464, ss_residual=0.268, t_crit=3.182446305284)
    assert call("PI_OUTLIER", 10, [4.0, 4.2], *data) == [[False], [True]]


@pytest.mark.parametrize(
    ("ys", "slope", "intercept"),
    [
        ([1.1, 2.5, 3.1, 3.7, 4.9], 0.176, 1.3),
        ([1.1, 2.3, 3.1, 3.9, 4.9], 0.184, 1.22),
        ([1.3, 1.5, 3.2, 4.3, 5], 0.204, 1.02),
        ([0.8, 1.5, 3.2, 4.3, 5.5], 0.244, 0.62),
    ],
)
def test_pressure_sensor_other_series(ys, slope, intercept):
    check("CAL_FIT", ys, [0, 5, 10, 15, 20], slope=slope, intercept=intercept, y_mean=3.06)


def test_voltmeters():
    first = [100.5, 95.5, 101.5, 104, 100.5, 103, 99.5, 101, 98.5, 103], 100
    check("BIAS_TEST", *first, mean=100.7, sd=2.485513584, correction=-0.7, u_bias=0.7859884082)
    second = published.VOLTMETER.data["values"], 100
    check("BIAS_TEST", *second, mean=90.45, sd=1.165475582, correction=9.55, u_bias=0.3685557398)


def test_radon():
    data, origin = ys_and_xs(published.RADON), (None, None, "origin")
    check("CAL_FIT", *data, slope=44.35691234261, se_slope=0.4488385142946)
    check("CAL_FIT", *data, *origin, slope=44.31344018432, se_slope=0.3235203090758, dof=7)
    check("CAL_X", 120, *data, *origin, x=2.707982036621, u_empirical=0.157972307498)


def test_6_1_bias():
    data = published.REFERENCE_MATERIAL.data["values"], 0.012
    check("BIAS_TEST", *data, bias=0.00073, sd=0.001070877106758, t=2.155674705674)
    check("BIAS_TEST", *data, t_crit=2.262157162798, p=0.05948478861174, significant=False)


def test_6_2_precision():
    data = published.FIVE_GROUPS.data["data"]
    assert call("ANOVA_SR", data) == pytest.approx(1.589909588624, 1e-9)
    assert call("ANOVA_REPEATABILITY", data) == pytest.approx(0.766050477014, 1e-9)
    check("ANOVA_REPORT", data, ms_between=8.35075, ms_within=0.5868333333333, ss_total=42.2055)
    check("ANOVA_REPORT", data, f=14.23019028685, p=5.437166052824e-05, f_crit=3.055568275907)


def test_6_3_precision():
    data = [
        [0.48, 0.382, 0.374, 0.423],
        [0.444, 0.407, 0.256, 0.491],
        [0.47, 0.448, 0.358, 0.572],
        [0.677, 0.417, 0.282, 0.498],
        [0.475, 0.416, 0.348, 0.658],
    ]
    check("ANOVA_REPORT", data, reproducibility=0.1138917322138, repeatability=0.07113244688607)
    check("ANOVA_REPORT", data, f=8.817959777924, p=0.001107673324958, significant=True)


def test_6_4_recovery():
    data = published.SPIKES.data["unspiked"], published.SPIKES.data["spiked"], 25
    check("RECOVERY_TEST", *data, recovery=0.988, sd=0.03188869531494, t=-1.189993242033)
    check("RECOVERY_TEST", *data, lower=0.9651882015841, upper=1.010811798416, significant=False)


def test_6_5_apparent_recovery():
    data = [89.3, 90.3, 91.3, 92.2, 93.3, 94.2, 95.2, 96.1], range(92, 100)
    check("CAL_FIT", *data, slope=0.975, intercept=-0.375, se_slope=0.007042952122738, f=19164.6)
    check("IDENTITY_TEST", *data, slope_lower=0.9577665169838, intercept_upper=1.271271255109)
    check("IDENTITY_TEST", *data, joint_statistic=7.6346875, joint_limit=0.00267877752593)
    check("IDENTITY_TEST", *data, constant_bias=False, proportional_bias=True, joint_bias=True)


def test_6_6_two_methods():
    xs = [8.6, 8.7, 9, 9.6, 9.8, 11.2, 11.5, 11.8, 12.2, 12.5]
    ys = [7.4, 7.5, 7.9, 7.6, 8.7, 9.9, 9, 9.9, 9.9, 12.3]
    check("PAIRED_TEST", xs, ys, t=6.789911627293, p=7.995844994569e-05, pearson=0.8980620392558)
    check("BLAND_ALTMAN", xs, ys, bias=1.48, bias_lower=0.9869166161923, bias_upper=1.973083383808)
    check("DEMING_FIT", ys, xs, slope=1.024779389692, intercept=-1.739935797866)


def test_6_7_only_the_joint_test_finds_the_bias():
    ys, xs = ys_and_xs(published.TWO_METHODS)
    check("PAIRED_TEST", xs, ys, t=-3.675390942957, p_one_sided=0.001827543948045, significant=True)
    check("BLAND_ALTMAN", xs, ys, bias=-1.7, sd=1.602271115409, bias_lower=-2.718034497616)
    check("CAL_FIT", ys, xs, slope=1.003489168006, intercept=1.596080946214, r2=0.9956780881047)
    check("IDENTITY_TEST", ys, xs, joint_statistic=2.896536374732, joint_limit=1.925697575999)
    check("IDENTITY_TEST", ys, xs, constant_bias=False, proportional_bias=False, joint_bias=True)
    check("DEMING_FIT", ys, xs, slope=1.005677034032, intercept=1.530919003072)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (
            ("LOD_BLANKS", published.BLANKS.data["blanks"], 16.54, 0.0045, "t"),
            [0.03963062817056, 0.002123979937761, 0.04926125634112, 0.002706242825945],
        ),
        (
            ("LOD_INTERCEPT", 21.5, 0.023, 0.025, 7),
            [0.07337620933333, 0.002343079503876, 0.1237524186667, 0.004686159007751],
        ),
    ],
    ids=["6.8", "6.9"],
)
def test_detection_and_quantification_signals_and_limits(arguments, expected):
    assert_allclose(list(items(*arguments).values()), expected, 1e-9)


def test_quam_a5_cadmium():
    data = ys_and_xs(published.CADMIUM)
    check("CAL_X", [0.0712, 0.0716], *data, x=0.2601659751037, u=0.01784461112558)
    check("CAL_LINEARITY", *data, mandel_f=15.329341317, lack_of_fit_f=4.885154062, linear=False)


def test_din_32645_carbon():
    limits = items("LOD_CALIBRATION", *ys_and_xs(published.CARBON), None, 0.99)
    assert_allclose(list(limits.values()), [0.0698127, 0.139625, 0.21195], 1e-5)


def test_massart_weighted_line():
    fit = (*ys_and_xs(published.WEIGHTED), None, None, "line", published.WEIGHTED.data["weights"])
    check("CAL_X", 15, *fit, 1.67, x=5.865367022915, u=0.8926109406084)


def test_pearson_york():
    data = [published.PEARSON_YORK.data[name] for name in ("ys", "xs", "u_ys", "u_xs")]
    check("YORK_FIT", *data, slope=-0.4805334074462, intercept=5.479910224033, chi2=11.86635319406)
    check("YORK_FIT", *data, se_slope=0.05798500900077, consistent=True, n=10, dof=8)


def test_bland_altman_peak_flow():
    data = (*published.PEAK_FLOW.data.values(), None, None, 2)
    check("BLAND_ALTMAN", *data, bias=-2.117647058824, bias_upper=17.813543579)
    check("BLAND_ALTMAN", *data, loa_lower=-79.64790680604, loa_half_width=34.52183484005)


def test_iso_5725_coal_and_creosote():
    coal, creosote = published.COAL.data["data"], published.CREOSOTE.data["data"]
    check("ANOVA_REPORT", coal, reproducibility=0.02636379207072, repeatability=0.0151165066047)
    check("COCHRAN_TEST", coal, c=0.3502304147465, group=8)
    check("COCHRAN_TEST", creosote, c=0.5664739884393, c_crit=0.6384502457326, outlier=False)


def test_grubbs_uranium():
    values = published.URANIUM.data["values"]
    check("GRUBBS_TEST", values, g=2.468764611, g_crit=2.126645087, suspect=245.57, outlier=True)
