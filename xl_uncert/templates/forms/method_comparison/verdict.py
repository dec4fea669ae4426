"""Whether two methods differ, and whether that matters."""

from xl_uncert.templates.forms.method_comparison.calls import (
    AT_LEVEL,
    PAIRS,
    agreement_item,
    regression_item,
)
from xl_uncert.templates.forms.parts.acceptance import Limit
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.replicates import FIND_THE_CAUSE
from xl_uncert.templates.forms.parts.sentences import LEVEL, amount, either
from xl_uncert.templates.forms.parts.workings import UNDEFINED


def add_verdict(form: Form) -> None:
    form.checks.essential("Differences_test", f'PAIRED_TEST({PAIRS},"p",Level)')
    form.checks.essential("Scale_test", agreement_item("bias"))
    form.checks.essential("Slope_test", regression_item("slope"))
    absolute = f"""IF({AT_LEVEL},Decision_bias,{agreement_item("bias", '"absolute"')})"""
    relative = (
        f"""IF({AT_LEVEL},Decision_bias/Decision_level,{agreement_item("bias", '"relative"')})"""
    )
    where = "of either sign: at the decision level, or the mean"
    shifts, tilts = 'Mean_differs="yes"', 'Slope_differs="yes"'
    differ, is_harmless = f"OR({shifts},{tilts})", _is_harmless(form)
    level, bias = amount("Decision_level", "Unit", 9), amount("Decision_bias", "Unit")
    at_level = f" At {level} the bias is {bias}."
    form.verdict(
        either(differ, "The methods differ", "No difference is found")
        + f" at «{LEVEL}» confidence for all tests together. The mean difference of "
        + amount("Bias", "Difference_unit")
        + either(shifts, " is significant", either('Mean_differs="no"', " may be due to chance"))
        + either(tilts, ", and the slope departs from 1")
        + "."
        + either(AT_LEVEL, at_level)
        + either(f"AND({differ},{is_harmless})", " Its whole confidence interval is acceptable."),
        Limit(
            "Max_bias", f"Largest bias, {where}", "the size of the bias", f"ABS({absolute})", "Unit"
        ),
        Limit(
            "Max_relative_bias",
            f"Largest relative bias, {where}",
            "the size of the relative bias",
            f"ABS({relative})",
        ),
        lines=4,
    )
    form.finding(f"AND({differ},NOT({is_harmless}))", FIND_THE_CAUSE)
    form.finding(f"Mean_differs={UNDEFINED}", "The mean difference cannot be tested.")
    form.finding(f"Slope_differs={UNDEFINED}", "There are too few pairs to test the slope.")
    form.finding(
        f"AND({AT_LEVEL},OR(Decision_level<MIN(X_values),Decision_level>MAX(X_values)))",
        "The decision level is outside the range of the samples.",
    )


def _is_harmless(form: Form) -> str:
    """Whether limits are set, and hold the whole confidence interval of the bias that they judge.

    A mean difference says nothing of the ends of the range where the slope departs from 1.
    """

    def farthest(scale: str) -> str:
        ends = (f"ABS({agreement_item(key, scale)})" for key in ("bias_lower", "bias_upper"))
        return f"MAX({','.join(ends)})"

    at_level = "MAX(ABS(Decision_bias_lower),ABS(Decision_bias_upper))"
    absolute = f"""IF({AT_LEVEL},{at_level},{farthest('"absolute"')})"""
    relative = f"""IF({AT_LEVEL},{at_level}/ABS(Decision_level),{farthest('"relative"')})"""
    conditions = (
        "COUNT(Max_bias,Max_relative_bias)>0",
        f'OR({AT_LEVEL},Slope_differs="no")',
        f"IF(ISNUMBER(Max_bias),{absolute}<=Max_bias,TRUE)",
        f"IF(ISNUMBER(Max_relative_bias),{relative}<=Max_relative_bias,TRUE)",
    )
    formula = f"IF(Ready,IFERROR(IF(AND({','.join(conditions)}),1,0),0),0)"
    return form.work.cell("Bias is harmless", formula) + "=1"
