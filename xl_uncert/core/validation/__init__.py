"""Method validation: trueness, precision, method comparison, outliers and top-down uncertainty."""

from xl_uncert.core.validation.claims import Verification, verify_precision
from xl_uncert.core.validation.deming import DemingFit, deming_fit
from xl_uncert.core.validation.equivalence import EquivalenceTest, equivalence_test
from xl_uncert.core.validation.identity import Ellipse, IdentityTest, identity_test, joint_ellipse
from xl_uncert.core.validation.nested import NestedPrecision, nested_precision
from xl_uncert.core.validation.normality import NormalityTest, normality_test
from xl_uncert.core.validation.outliers import (
    CochranTest,
    GrubbsTest,
    MandelStatistics,
    cochran_test,
    grubbs_test,
    mandel_statistics,
)
from xl_uncert.core.validation.paired import Agreement, PairedTest, bland_altman, paired_test
from xl_uncert.core.validation.passing_bablok import PassingBablokFit, passing_bablok_fit
from xl_uncert.core.validation.precision import Precision, precision_anova
from xl_uncert.core.validation.predicted_rsd import Horwitz, horwitz
from xl_uncert.core.validation.tolerance import ToleranceInterval, tolerance_interval
from xl_uncert.core.validation.top_down import (
    TopDownUncertainty,
    top_down_uncertainty,
    u_duplicates,
)
from xl_uncert.core.validation.trueness import BiasTest, RecoveryTest, bias_test, recovery_test
from xl_uncert.core.validation.variances import StandardDeviation
from xl_uncert.core.validation.york import YorkFit, york_fit

__all__ = [
    "Agreement",
    "BiasTest",
    "CochranTest",
    "DemingFit",
    "Ellipse",
    "EquivalenceTest",
    "GrubbsTest",
    "Horwitz",
    "IdentityTest",
    "MandelStatistics",
    "NestedPrecision",
    "NormalityTest",
    "PairedTest",
    "PassingBablokFit",
    "Precision",
    "RecoveryTest",
    "StandardDeviation",
    "ToleranceInterval",
    "TopDownUncertainty",
    "Verification",
    "YorkFit",
    "bias_test",
    "bland_altman",
    "cochran_test",
    "deming_fit",
    "equivalence_test",
    "grubbs_test",
    "horwitz",
    "identity_test",
    "joint_ellipse",
    "mandel_statistics",
    "nested_precision",
    "normality_test",
    "paired_test",
    "passing_bablok_fit",
    "precision_anova",
    "recovery_test",
    "tolerance_interval",
    "top_down_uncertainty",
    "u_duplicates",
    "verify_precision",
    "york_fit",
]
