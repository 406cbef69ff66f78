"""What the report says about an estimate: its data and assumptions, and reasons to doubt it."""

from collections.abc import Iterator

import numpy as np

from experiments.models.potential_output.estimating import Estimate
from olg.projections.potential.labour import working_ages
from olg.projections.potential.trends import quantiles

LARGEST_GAP = 0.15
LARGEST_CHANGE_OF_INVESTMENT_RATIO = 2.0
LARGEST_CHANGE_OF_PARTICIPATION = 0.3
MOST_SCHOOLING = 20.0
MISSING = {
    "unemployment_rate": "Without unemployment, participation is the employment rate and its cycle takes the slack.",
    "hours_per_worker": "Without hours, labour is counted in persons and TFP includes changes in hours.",
    "schooling": "Without schooling, TFP includes human capital.",
}


def notes(estimate: Estimate) -> Iterator[str]:
    accounts, sections, projection = estimate.accounts, estimate.sections, estimate.projection
    frame, last_data, last_outturn = accounts.frame, accounts.last_year, estimate.last_outturn_year
    depth = "four assets weighted by user costs" if accounts.has_four_assets else "one asset"
    groups = ", ".join(f"{first}-{last}" for first, last in accounts.age_groups.values() or [working_ages(accounts)])
    hours = "; hours of the full-time, part-time and self-employed" if accounts.has_hours_by_status else ""
    yield f"Data: {estimate.source.name}, from {accounts.first_year}; {depth}; participation at ages {groups}{hours}."
    timeline = f"History ends in {last_outturn}."
    if last_outturn < last_data:
        timeline += f" The years {last_outturn + 1} to {last_data} are forecasts, which are treated as data."
    if projection.years[-1] > last_data:
        timeline += f" The projection runs from {last_data + 1} to {projection.years[-1]}."
    yield timeline
    yield from estimate.source.notes
    yield from accounts.notes
    yield from (text for name, text in MISSING.items() if name not in frame)
    ends = {name: frame[name].last_valid_index() for name in frame}
    for year in sorted(set(ends.values()) - {last_data}):
        yield f"After {year}, the trend stands in for {', '.join(name for name in ends if ends[name] == year)}."
    priors = "the paper's, which were chosen for Germany"
    if sections.priors.file:
        priors = f"the paper's, with the changes in {sections.priors.file.name}"
    yield (
        f"The labour share is {projection.labour_share:g}, and the priors are {priors}. The bands come from "
        f"{len(projection.tfp):,} draws of each series; they take the population and the model as certain."
    )


def warnings(estimate: Estimate) -> Iterator[str]:
    projection = estimate.projection
    yield from estimate.source.warnings
    yield from estimate.accounts.warnings
    if warning := projection.diagnostics.warning:
        yield warning
    gap = quantiles(projection.output_gap, 0.5)[0]
    if abs(gap[worst := np.abs(gap).argmax()]) > LARGEST_GAP:
        yield (
            f"The output gap is {gap[worst]:+.0%} in {projection.years[worst]}. The priors may keep the trends too "
            "smooth for this economy: raise drift_scale in priors.file, or choose a later data.first_year."
        )
    if stretched := list(_stretched_trends(estimate)):
        yield (
            f"Trends are extrapolated far beyond their history by {projection.years[-1]}: {'; '.join(stretched)}. "
            "Shorten the projection, or change their drift or bounds in priors.file."
        )


def _stretched_trends(estimate: Estimate) -> Iterator[str]:
    projection, observed = estimate.projection, len(estimate.accounts.frame)
    output = quantiles(projection.potential_output, 0.5)[0]
    for name, path in projection.series.groupby("series", sort=False):
        trend, data = path["trend_median"].to_numpy(), path["observed"]
        if name.startswith("investment"):
            ratio = trend / output
            if (times := ratio[-1] / ratio[:observed].max()) > LARGEST_CHANGE_OF_INVESTMENT_RATIO:
                yield f"the ratio of {name} to output reaches {times:.1f} times its peak"
            elif (times := ratio[-1] / ratio[:observed].min()) < 1 / LARGEST_CHANGE_OF_INVESTMENT_RATIO:
                yield f"the ratio of {name} to output falls to {times:.2f} times its low"
        elif name.startswith("participation"):
            beyond = max(trend[-1] - data.max(), data.min() - trend[-1])
            if beyond > LARGEST_CHANGE_OF_PARTICIPATION or trend[-1] >= 1 > data.max():
                yield f"{name} reaches {trend[-1]:.0%}"
        elif name == "schooling" and trend[-1] > MOST_SCHOOLING:
            yield f"schooling reaches {trend[-1]:.0f} years"
