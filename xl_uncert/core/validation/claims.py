"""Whether a precision study bears out a manufacturer's claims."""

import math
from dataclasses import dataclass

from xl_uncert.core.checks import check_count, check_positive
from xl_uncert.core.distributions import check_level, chi2_upper_quantile
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.validation.precision import Precision, reproducibility_dof


@dataclass(frozen=True, repr=False)
class Verification(ShortRepr):
    """Upper verification limits (`uvl`) and verdicts.

    Those of a claim that was not given are None, and so is the verdict on data without scatter.
    """

    repeatability_uvl: float
    repeatability_verified: bool | None
    reproducibility_uvl: float | None = None
    reproducibility_verified: bool | None = None


def verify_precision(
    precision: Precision,
    claim_repeatability: float,
    claim_reproducibility: float | None = None,
    level: float = 0.95,
    samples: int = 1,
) -> Verification:
    """CLSI EP15-A3: a claim is verified where s is at most claim·√(χ²/ν).

    For the within-laboratory claim, ν is Satterthwaite's from the two claims, rounded.

    Parameters
    ----------
    precision : Precision
        The result of `precision_anova`, with one group a run.
    claim_repeatability : float
        The claimed repeatability, as a standard deviation in the unit of the data.
    claim_reproducibility : float, optional
        The claimed within-laboratory standard deviation, which is not below the other.
    level : float
        The one-sided level for the whole study.
    samples : int
        The number of levels verified, which share the risk 1 − `level`.

    Returns
    -------
    Verification
        For each claim, the upper verification limit and the verdict.

    Examples
    --------
    >>> from xl_uncert.core.validation import precision_anova
    >>> study = precision_anova([[1, 2, 3], [2, 3, 4], [4, 5, 6]])
    >>> result = verify_precision(study, claim_repeatability=0.8)
    >>> round(result.repeatability_uvl, 3), result.repeatability_verified
    (1.159, True)
    """
    risk = (1 - check_level(level)) / check_count(samples, "samples", 1)

    def judge(sd: float | None, claim: float, dof: int) -> tuple[float, bool | None]:
        limit = claim * math.sqrt(chi2_upper_quantile(risk, dof) / dof)
        return limit, None if sd is None else sd <= limit

    within = check_positive(claim_repeatability, "claim_repeatability")
    first = judge(precision.repeatability, within, precision.dof_within)
    if claim_reproducibility is None:
        return Verification(*first)
    total = check_positive(claim_reproducibility, "claim_reproducibility")
    if total < within:
        raise OutOfRangeError(
            f"claim_reproducibility is {total:g}, but cannot be below claim_repeatability, "
            f"{within:g}, which is a part of it."
        )
    share = within / total
    dof = reproducibility_dof(precision, share, math.sqrt(1 - share * share))
    # Nudged, so that a half goes up on every computer, however it was rounded.
    whole_dof = math.floor(dof + 0.5 + 1e-9)
    return Verification(*first, *judge(precision.reproducibility, total, whole_dof))
