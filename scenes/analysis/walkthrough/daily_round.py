"""The first eclipse, the first contact, and the pass with its pictures."""

from collections.abc import Iterator

from physics.flight.actuation import Actuation, is_slow
from physics.flight.modes import Mode, points
from physics.outputs.sample import Sample
from scenes.analysis.walkthrough.chronicle import Chronicle
from scenes.analysis.walkthrough.milestone import Milestone
from scenes.common.events import Event
from scenes.languages import phrase, tr, tr_count
from scenes.languages.terms import angle_text, span_text

IN_SIGHT_DEG = 8.0  # lower than this, the haze hides the ash
LONGEST_PASS_S = 3600.0


def eclipse(story: Chronicle) -> Iterator[Milestone]:
    day_s = story.when(lambda rows: rows["sunlit"] > 0.5)
    dusk_s = story.when(lambda rows: rows["sunlit"] < 0.5, day_s or 0.0)
    if dusk_s is None or (dawn_s := story.when(lambda rows: rows["sunlit"] > 0.5, dusk_s)) is None:
        return
    dusk = phrase("It enters the Earth's shadow, for {span}. Only its battery runs it now, at {charge:.0f} % charge.")
    dawn = phrase("Sunrise. The battery has come through the night with {charge:.0f} % of its charge.")
    span = span_text(dawn_s - dusk_s)
    yield Milestone(dusk_s, lambda now: tr(dusk, span=span, charge=now.battery_percent), highlight="power", warp=10)
    yield Milestone(dawn_s, lambda now: tr(dawn, charge=now.battery_percent), highlight="power", warp=10)


def contact(story: Chronicle) -> Iterator[Milestone]:
    began = story.first("contact_started")
    if began and (ended := story.first("contact_ended", began["t_s"], station=began["station"])):
        text = phrase("The ground station at {station} has it in sight. They can talk for only {span} more.")
        name, end_s = story.scene.stations[began["station"] - 1].name, ended["t_s"]
        yield Milestone(
            began["t_s"],
            lambda now: tr(text, station=name, span=span_text(max(0.0, end_s - now.t_s))),
            "orbit",
            "timeline",
            warp=5,
            can_wait=True,
        )


def _no_picture(story: Chronicle, now: Sample) -> str:
    if not points(Mode(int(now.mode))) or now.mode == Mode.SAFE:
        reason = tr("It is not ready to aim, so it takes no picture.")
    elif is_slow(Actuation(int(now.actuation))):
        reason = tr("It turns too slowly to follow the ash, so it takes no picture.")
    else:
        reason = tr("It takes no picture on this pass.")
    return f"{_overhead(story, now)} {reason}"


def _overhead(story: Chronicle, now: Sample) -> str:
    return tr(
        "Seen from the ash of {volcano}, it stands {elevation:.0f}° high, and its camera is {angle} off.",
        volcano=story.volcano,
        elevation=now.target_elevation_deg,
        angle=angle_text(now.cloud_off_axis_deg),
    )


def _picture(picture: Event) -> Milestone:
    text = phrase("It takes its first picture, from {distance:.0f} km away. The picture scores {grade} out of 100.")
    words = tr(text, distance=picture["range_km"], grade=picture["grade"])
    return Milestone(picture["t_s"], lambda _: words, "payload", channel="visible")


def _seeking(story: Chronicle, start_s: float, end_s: float) -> Iterator[Milestone]:
    def within(name: str, **details: object) -> Event | None:
        event = story.first(name, start_s, **details)
        return event if event and event["t_s"] <= end_s else None

    if found := within("seeker_changed", seeker="tracking"):
        words = tr("Its heat camera has found the ash, which shows in orange. It turns to follow it.")
        yield Milestone(found["t_s"], lambda _: words, "payload", channel="ash")
    if measured := within("ash_measured"):
        text = phrase("It has measured the ash: {height:.1f} km high, give or take {doubt:.1f} km.")
        figures = tr(text, height=measured["height_km"], doubt=measured["height_sigma_km"])
        yield Milestone(measured["t_s"], lambda _: figures, highlight="ash")
    elif missed := within("ash_not_found"):
        yield Milestone(missed["t_s"], lambda _: tr("It has searched, and found no ash."), highlight="ash")


def _setting(story: Chronicle, now: Sample) -> str:
    return tr_count(
        "{volcano} is left behind. The satellite has {count} picture, which scores {grade:.0f} out of 100.",
        "{volcano} is left behind. The satellite has {count} pictures, and the best scores {grade:.0f} out of 100.",
        round(now.pictures_taken),
        volcano=story.volcano,
        grade=now.best_grade,
    )


def the_pass(story: Chronicle) -> Iterator[Milestone]:
    """That of the first picture of the ash; or, if there is none, the first that was high and light enough."""
    pictures = (each for each in story.events if each["name"] == "picture_taken")
    picture = next((each for each in pictures if story.at(each["t_s"]).target_elevation_deg > 0), None)
    if (during_s := picture["t_s"] if picture else story.when(story.is_good_pass)) is None:
        return
    low_deg, rows = min(IN_SIGHT_DEG, story.at(during_s).target_elevation_deg), story.rows
    before_s = max(rows["t_s"][(rows["t_s"] <= during_s) & (rows["target_elevation_deg"] < low_deg)], default=0.0)
    rise_s = story.when(lambda rows: rows["target_elevation_deg"] >= low_deg, before_s)
    rise_s = during_s if rise_s is None else min(rise_s, during_s)
    set_s = story.when(lambda rows: rows["target_elevation_deg"] < low_deg, during_s + 1)
    end_s = min(set_s or story.end_s, during_s + LONGEST_PASS_S)
    text = phrase("The pass begins. Seen from the ash of {volcano}, {name} is {elevation:.0f}° high.")
    names = {"volcano": story.volcano, "name": story.scene.spacecraft.name}
    yield Milestone(rise_s, lambda now: tr(text, elevation=now.target_elevation_deg, **names), "target", warp=8)
    yield from _seeking(story, rise_s, end_s + 120)
    overhead = _overhead if picture else _no_picture
    yield Milestone(story.highest_s(during_s, end_s), lambda now: overhead(story, now), highlight="pointing", warp=4)
    if picture:
        yield _picture(picture)
    if picture and set_s:
        yield Milestone(set_s, lambda now: _setting(story, now), highlight="mission", warp=2, can_wait=True)


def delivery(story: Chronicle) -> Iterator[Milestone]:
    if (taken := story.first("picture_taken")) and (sent := story.first("picture_delivered")):
        words = tr(
            "The first picture is on the ground. The wait was {span}.", span=span_text(sent["t_s"] - taken["t_s"])
        )
        yield Milestone(sent["t_s"], lambda _: words, highlight="mission", warp=2, can_wait=True)
