"""The limits of standard deviations, claims, nested designs and top-down uncertainty."""

from xl_uncert.functions.data_sets import MADE_UP, DataSet

FERRITIN = DataSet(
    "CLSI EP15-A3, ferritin (second-hand)",
    {
        "runs": [
            [140, 140, 140, 141, 139],
            [139, 143, 138, 144, 140],
            [138, 141, 136, 142, 141],
            [138, 143, 141, 143, 138],
            [140, 137, 136, 144, 141],
        ]
    },
)
UNEQUAL = DataSet(
    MADE_UP,
    {
        "values": [242, 246, 245, 248, 236, 237, 240, 247, 249, 253, 250, 239, 241, 244, 243, 245],
        "days": [1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4],
        "runs": [1, 1, 2, 2, 1, 1, 2, 1, 1, 2, 2, 1, 1, 2, 2, 2],
    },
)
ROUNDS = DataSet(
    "Nordtest TR 537, ammonium (second-hand), with the uncertainties rounded",
    {
        "results": [83, 75, 269, 213, 112, 144],
        "assigned": [81, 73, 264, 210, 110, 140],
        "us": [1.45, 0.85, 3.73, 3.55, 1.28, 2.64],
    },
)
RECOVERIES = DataSet(
    "Nordtest TR 537, recoveries (second-hand)", {"results": [95, 98, 97, 96, 99, 96]}
)

CASES = (
    *FERRITIN.items(
        "ANOVA_REPORT({runs},{item},,,2.8,4.76,3)",
        "scipy 1.17: χ², with Satterthwaite's rule written out",
        {
            "repeatability": 1.77763888346,
            "cv_repeatability": 0.0126865464135,
            "dof_repeatability": 20,
            "repeatability_lower": 1.35999887103,
            "repeatability_upper": 2.56703407582,
            "repeatability_uvl": 3.74103841247,
            "repeatability_verified": True,
            "reproducibility": 2.38746727726,
            "cv_reproducibility": 0.0170387330664,
            "dof_reproducibility": 11.4605794164,
            "reproducibility_lower": 1.70109351095,
            "reproducibility_upper": 3.99925745347,
            "reproducibility_uvl": 7.44307155204,
            "reproducibility_verified": True,
        },
    ),
    *UNEQUAL.items(
        "ANOVA_NESTED({values},{days},{runs},{item})",
        "numpy and scipy 1.17: expected mean squares from projection matrices",
        {
            "n": 16,
            "groups": 4,
            "subgroups": 8,
            "mean": 244.0625,
            "ms_within": 2.9375,
            "ms_subgroups": 11.4666666667,
            "ms_groups": 90.5236111111,
            "between_subgroups": 2.10038994738,
            "between_groups": 4.45481193372,
            "repeatability": 1.7139136501,
            "cv_repeatability": 0.00702243749081,
            "dof_repeatability": 8,
            "repeatability_lower": 1.15767503132,
            "repeatability_upper": 3.28346586674,
            "within_group": 2.71092934822,
            "cv_within_group": 0.011107521017,
            "dof_within_group": 5.97079378577,
            "within_group_lower": 1.74545249674,
            "within_group_upper": 5.98558271324,
            "total": 5.21483339099,
            "cv_total": 0.0213667949439,
            "dof_total": 4.18648669976,
            "total_lower": 3.15121339272,
            "total_upper": 14.4689334949,
        },
    ),
    *ROUNDS.items(
        'U_TOPDOWN(0.0167,{results},{assigned},{us},"rms",{item},"relative")',
        "numpy: Nordtest's formulas written out",
        {
            "n": 6,
            "bias": 0.0220111622128,
            "rms_bias": 0.0226199040304,
            "u_reference": 0.0151786877436,
            "u_bias": 0.0272406427964,
            "u_rw": 0.0167,
            "u": 0.0319521927254,
            "k": 2,
            "expanded": 0.0639043854509,
        },
    ),
    *RECOVERIES.items(
        'U_TOPDOWN(2,{results},100,0.5,"crm",{item})',
        "numpy: Nordtest's formulas written out",
        {"u_bias": 3.26173096513, "expanded": 7.65216018883},
    ),
    DataSet(MADE_UP, {"first": [9, 24], "second": [11, 16]}).example(
        'U_DUPLICATES({first},{second},"relative")', 0.05**0.5, source="By hand: √((0.2² + 0.4²)/4)"
    ),
    *DataSet(MADE_UP, {}).items(
        "HORWITZ(0.00000001,{item},0.11)",
        "By hand: 2^(1 + 4) %, and Thompson's 22 %",
        {"predicted": 0.32, "predicted_thompson": 0.22, "horrat": 0.34375, "horrat_thompson": 0.5},
    ),
)
