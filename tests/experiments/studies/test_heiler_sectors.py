from experiments.studies.heiler_sectors import STUDY
from experiments.study import Options
from olg.types import silent


def test_the_study_has_every_figure_and_explains_every_difference():
    reproduction = STUDY.run(Options(), silent)
    assert [figure.name for figure in reproduction.figures[:8]] == [f"figure-2-{n:02}" for n in range(6, 14)]
    assert all(claim.cause for claim in reproduction.claims if claim.verdict != "match")
    verdicts = {claim.quantity: claim.verdict for claim in reproduction.claims}
    assert verdicts["Labour share"] == verdicts["Wages grow more in services"] == "match"

    # A separate program of the printed equations gives -0.56 and -0.86 points, on its own interpolation of UN data.
    for name, independent in (("sequence", -0.0056), ("sequence-held-survival", -0.0086)):
        rate = reproduction.tables[name].set_index("year")["interest_rate"]
        assert abs(rate[2022] - rate[2002] - independent) < 5e-4
