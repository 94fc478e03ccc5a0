"""The plan as the text to post, as waypoints for a navigator, and as a page to print."""

from ..errors import GridhopError
from ..formats.gpx_writer import GpxPoint, write_gpx
from ..text import some_of
from .report import PlanReport
from .sites import exact_point, rough_point, title


def plan_contents(report: PlanReport, format: str) -> tuple[bytes, list[str]]:
    """The file, and what must be said about it."""
    plan = report.stored.plan
    if not (report.stops or (format == "plan" and report.stored.skeds)):
        raise GridhopError("this log has no plan; gridhop plan LOG FILE stores one")
    skipped = [title(stop) for stop in plan.stops if stop.is_skipped]
    said = [f"Left out, since you skipped them: {some_of(skipped)}"] * bool(skipped)
    if format == "plan":
        said += ["The plan names no bands; add a line such as Bands: 50 144.240 222 432"] * (not plan.bands)
        return report.to_post().encode("utf-8"), [*said, *report.warnings]
    if format == "plan-html":
        from .page import plan_page

        return plan_page(report).encode("utf-8"), said
    points = []
    for number, stop, _ in report.stops:
        if point := rough_point(stop):
            rough = "" if exact_point(stop) else " (the park's listed point)" if stop.position else " (mid-locator)"
            hours = f"{report.lines.calendar.hours(stop.start, stop.end)} UTC, {stop.locator}{rough}"
            points.append(GpxPoint(point, stop.start, f"{number} {title(stop)}", hours, "stop"))
            said += [f"The waypoint of {title(stop)} is rough{rough}, and may be far from a road"] * bool(rough)
        else:
            said.append(f"No waypoint for {title(stop)}: a square is no place to drive to. Give the stop a position")
    if not points:
        raise GridhopError("every stop is only a square, which is no place to drive to; give the stops positions")
    return write_gpx(f"{plan.call} plan", points, ()).encode("ascii"), said
