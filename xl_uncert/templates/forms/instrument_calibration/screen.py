"""The screen for a slip in a reading, which shows as one point that scatters more than the rest.

An instrument's scatter may be constant, or may grow with the value. A point is marked only where
it stands out under both assumptions, so the risk of a false alarm holds under either.
"""

from xl_uncert.templates.forms.instrument_calibration.points import Points
from xl_uncert.templates.forms.parts import risks
from xl_uncert.templates.forms.parts.workings import WorkColumn


def screen_scatter(points: Points, resolution: WorkColumn) -> WorkColumn:
    """Adds the finding, and returns a note for each point."""
    table, form = points.table, points.table.form
    dof = table.derived("dof of s", f"{points.count}-1")
    squares = table.derived("Sum of squares", f"{dof}*N({points.sd})^2")
    size = table.derived("Reference²", f"{points.reference}^2")
    weight = table.derived("Weight", f"{dof}*{size}")
    weight_squared = table.derived("Weight²/dof", f"{dof}*{size}^2")

    def of_others(column: WorkColumn) -> WorkColumn:
        total = form.work.cell("Total", f"SUM({column.whole})")
        return table.derived("Of the others", f"MAX(0,{total}-{column})")

    other_dof, other_squares, other_weight, other_weight_squared = map(
        of_others, (dof, squares, weight, weight_squared)
    )

    def chance(expected: str, expected_dof: str) -> str:
        # Readings that flicker between two steps have this variance, however steady the rest are.
        variance = f"MAX({expected},{resolution}^2/4)"
        return f"IF({variance}>0,FDIST({points.sd}^2/{variance},{dof},{expected_dof}),0)"

    constant = chance(f"{other_squares}/{other_dof}", str(other_dof))
    # Satterthwaite's, since the largest values then hold most of the scatter.
    effective = f"MAX(1,INT({other_weight}^2/{other_weight_squared}+1E-9))"
    growing = chance(f"{size}*{other_squares}/{other_weight}", f"MIN({other_dof},{effective})")
    either = f"MAX({constant},IF({other_weight}*{other_weight_squared}>0,{growing},0))"
    chances = table.derived(
        "Chance", f'IF(AND({dof}>0,{other_dof}>0),IF({points.sd}>0,{either},1),"")'
    )
    tested = form.work.cell("Points tested", f"COUNT({chances.whole})")
    is_wide = f"IF(ISNUMBER({chances}),{chances}*{tested}<{risks.share(1)},FALSE)"
    note = table.column("Scatter note", f'IF({is_wide},"Wide scatter","")')
    least = f"MIN({chances.whole})"
    form.finding(
        f"AND({tested}>0,{least}*{tested}<{risks.share(1)})",
        f"The readings of No. «MATCH({least},{chances.whole},0)» scatter more than the others: "
        "check them.",
    )
    return note
