"""The report of a campaign."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from scenes.analysis.campaigns.workers import Outcome
from scenes.results.summary import INDICATOR_TITLES
from scenes.schema.scene import Scene
from viewer import palette
from viewer.common.words import clock, figure, titled
from viewer.reports.page import Page, Table, logarithmic, requirement_line

FAR_LIMIT = 3.0  # times the worst run: on one axis with such a limit, the runs would not show their spread
EXPLAINED = {"late": "late (first pointed in the second half of the run)"}


def _named(key: str) -> str:
    return f"{INDICATOR_TITLES[key]}, {'°/s' if key.endswith('_s') else '°'}"


def pass_rate_table(summary: dict[str, Any]) -> Table:
    rows = [
        (
            _named(key),
            figure(each["limit"]),
            f"{each['passed']} of {summary['runs']}",
            f"{each['pass_rate']:.1%}",
            "{:.1%} to {:.1%}".format(*each["interval_95"]),
        )
        for key, each in summary["requirements"].items()
    ]
    return Table("Pass rates", ("Requirement", "Limit", "Passed", "Pass rate", "95 % confidence interval"), rows)


def mode_table(summary: dict[str, Any]) -> Table:
    rows = [
        (titled(name), clock(each["mean"]), clock(each["most"])) for name, each in summary["time_in_mode_s"].items()
    ]
    return Table("Time in each mode", ("Mode", "Mean of the runs", "Most in one run"), rows)


def missions_text(summary: dict[str, Any]) -> str:
    counts = ", ".join(f"{count} {EXPLAINED.get(name, name)}" for name, count in summary["missions"].items() if count)
    lost = f"The mission was lost in {len(summary['lost'])} of {summary['runs']} runs. " if summary["lost"] else ""
    if earlier := summary["runs"] - sum(summary["missions"].values()):
        lost += f"An earlier release flew {earlier} of the runs, and judged them in its own way. "
    return lost + (f"The outcomes were: {counts}." if counts else "")


def write_campaign_report(path: Path, scene: Scene, outcomes: Sequence[Outcome], summary: dict[str, Any]) -> None:
    about = f"{summary['runs']} runs from seed {scene.seed}, of which {len(summary['stopped'])} diverged or re-entered."
    page = Page(
        f"Campaign: {scene.title}",
        about,
        missions_text(summary),
        "To watch a run, add --run N to ashwatch fly, with the same scene and options.",
    )
    keys, rows = list(summary["requirements"]), [each["row"] for each in outcomes]
    worst = [
        (
            str(number),
            rows[number - 1]["status"],
            rows[number - 1].get("mission", ""),
            *(figure(rows[number - 1][key]) for key in keys),
        )
        for number in summary["worst_runs"]
    ]
    page.parts += [
        pass_rate_table(summary),
        mode_table(summary),
        Table(
            "The worst runs. A figure of 180 means that the spacecraft was out of service too often to be measured",
            ("Run", "Status", "Mission", *map(_named, keys)),
            worst,
        ),
    ]
    if traces := [each["trace"] for each in outcomes if each["trace"] and each["row"]["status"] == "ok"]:
        t_s, errors_deg, rates_deg_s = np.moveaxis(np.array(traces), 1, 0)
        _add_envelope(page, "Pointing error", "degrees", t_s[0], errors_deg, scene.requirements.ape_deg)
        _add_envelope(
            page, "Fastest orbit-relative rate", "°/s", t_s[0], rates_deg_s, scene.requirements.detumbled_deg_s
        )
    for key in keys:
        values = [row[key] for row in rows if row[key] is not None]
        add_histogram(page, _named(key), values, summary["requirements"][key]["limit"])
    page.write(path)


def add_histogram(page: Page, name: str, values: Sequence[float], limit: float) -> None:
    """The bins span all that is drawn, or their bars could be too thin to see."""
    is_far = bool(values) and limit > FAR_LIMIT * max(values)
    shown = [*values] if is_far else [*values, limit]
    span = (min(shown), max(shown)) if min(shown) < max(shown) else (0, 2 * shown[0] or limit)
    remark = f". Every run shown is far within the limit of {figure(limit)}" if is_far else ""
    with page.plot(f"Histogram: {name}{remark}", 2.0) as axes:
        axes.hist(values, bins=40, range=span)
        if not is_far:
            axes.axvline(limit, color=palette.TEXT, linestyle="--", label="requirement")
        axes.locator_params(axis="y", integer=True)
        axes.set(xlabel=name, ylabel="runs")


def _add_envelope(page: Page, title: str, unit: str, t_s: Any, values: Any, limit: float | None) -> None:
    least, low, median, high, most = np.percentile(np.maximum(values, 1e-4), [0, 5, 50, 95, 100], axis=0)
    with page.plot(f"Envelope of {len(values)} runs: {title.lower()}", 3.0) as axes:
        axes.fill_between(t_s, least, most, color=palette.SKY, alpha=0.2, linewidth=0, label="all")
        axes.fill_between(t_s, low, high, color=palette.SKY, alpha=0.4, linewidth=0, label="5 to 95 %")
        axes.plot(t_s, median, color=palette.ORANGE, label="median")
        requirement_line(axes, limit)
        logarithmic(axes)
        axes.set(xlabel="time (s)", ylabel=unit)
