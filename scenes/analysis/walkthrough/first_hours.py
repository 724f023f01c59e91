"""The spacecraft, its release, and how it comes to point."""

import math
from collections.abc import Iterator

from physics.design.kepler import Elements
from physics.flight.actuation import Actuation, is_slow
from physics.flight.guidance import Aim
from physics.flight.modes import Mode, points
from physics.outputs.sample import Sample
from scenes.analysis.walkthrough.chronicle import Chronicle
from scenes.analysis.walkthrough.milestone import Milestone
from scenes.languages import phrase, tr, tr_count
from scenes.languages.terms import angle_text, span_text

ON_AIM, NEAR_AIM = (1.0, 20.0), (30.0, 600.0)  # degrees, kept for seconds: by wheels, and by coils or a magnet
ARRIVALS = {
    Aim.NADIR: phrase("Its camera has come round to within {angle} of straight down."),
    Aim.CLOUD: phrase("Its camera has come round towards {volcano}, to within {angle}."),
    Aim.SUN: phrase("Its solar cells have come round to within {angle} of the Sun."),
    Aim.FIELD: phrase("Its magnet has come round to within {angle} of the Earth's field."),
}
ANY_ARRIVAL = phrase("It has come to within {angle} of the attitude that it was asked for.")


def _introduction(story: Chronicle, now: Sample) -> str:
    craft, is_released = story.scene.spacecraft, story.scene.initial.mode == "dormant"
    size = " × ".join(f"{100 * each:.0f}" for each in craft.size_m)
    words = tr("This is {name}: {size} cm, and {mass:.4g} kg.", name=craft.name, size=size, mass=craft.mass_kg)
    if is_released:
        text = phrase("It has just left its rocket, {height:.0f} km up, and is turning at {spin:.1f}° a second.")
    else:
        text = phrase("It is already in orbit, {height:.0f} km up.")
    return f"{words} {tr(text, height=now.altitude_km, spin=now.spin_deg_s)}"


def _orbit(story: Chronicle, now: Sample) -> str:
    return tr(
        "It goes round the Earth in {minutes:.0f} minutes, at {speed:.1f} km a second. "
        "Its job here is to photograph the ash of {volcano}.",
        minutes=Elements.of(now.position_m, now.velocity_m_s).period_s / 60,
        speed=math.hypot(*now.velocity_m_s) / 1e3,
        volcano=story.volcano,
    )


def _actuators(story: Chronicle, now: Sample) -> str:
    actuation, count = Actuation(int(now.actuation)), len(story.scene.spacecraft.wheels.axes)
    if actuation == Actuation.NOTHING:
        return tr("It has nothing that can point it, so it turns as nature makes it.")
    if actuation == Actuation.MAGNET:
        return tr("Nothing in it moves. A fixed magnet lines it up with the Earth's field, like a compass needle.")
    if actuation == Actuation.COILS:
        return tr("It steers with coils alone. They push against the Earth's magnetic field, gently and slowly.")
    if actuation == Actuation.PITCH_WHEEL:
        return tr("One spinning wheel keeps it steady. Coils do the rest, by pushing against the Earth's field.")
    return tr_count(
        "Inside is {count} wheel. When a wheel speeds up, the satellite turns the other way.",
        "Inside are {count} wheels. When a wheel speeds up, the satellite turns the other way.",
        count,
    )


def opening(story: Chronicle) -> Iterator[Milestone]:
    yield Milestone(0.0, lambda now: _introduction(story, now))
    yield Milestone(0.0, lambda now: _orbit(story, now), "orbit", can_wait=True)
    yield Milestone(0.0, lambda now: _actuators(story, now), "cutaway", can_wait=True)
    if opened := story.first("deploy_panels"):
        yield Milestone(opened["t_s"], lambda _: tr("It lets go of its folded solar panels."), warp=0.8)


def detumbling(story: Chronicle) -> Iterator[Milestone]:
    if (start_s := story.when(lambda rows: rows["mode"] == Mode.DETUMBLE)) is None:
        return
    text = phrase("It is turning too fast to work, at {spin:.1f}° a second. Its coils brake against the Earth's field.")
    yield Milestone(start_s, lambda now: tr(text, spin=now.spin_deg_s), "cutaway", "charts", warp=2)
    if (end_s := story.when(lambda rows: rows["mode"] != Mode.DETUMBLE, start_s)) is None:
        return
    if story.at(end_s).mode != Mode.DORMANT:  # or it is the battery that has ended it
        done = phrase("The braking has taken {span}. It now turns at {spin:.1f}° a second.")
        span = span_text(end_s - start_s)
        yield Milestone(end_s, lambda now: tr(done, span=span, spin=now.spin_deg_s), highlight="charts")


def _arrival(story: Chronicle, now: Sample) -> str:
    text = ARRIVALS.get(Aim(int(now.aim)), ANY_ARRIVAL)
    return tr(text, angle=angle_text(now.pointing_error_deg), volcano=story.volcano)


def first_pointing(story: Chronicle) -> Iterator[Milestone]:
    """The first fix that matters is the one by which it steers."""
    steers_s = story.when(lambda rows: (rows["mode"] >= Mode.NADIR) & (rows["mode"] != Mode.SAFE))
    if steers_s is None:
        return
    fix_s = story.when(lambda rows: (rows["est_attitude_known"] > 0) & (rows["mode"] != Mode.PASSIVE), steers_s)
    if fix_s is not None and not points(Mode[story.scene.initial.mode.upper()]):
        text = phrase("From its sensors it has worked out which way it faces. Its answer is {angle} from the truth.")
        yield Milestone(fix_s, lambda now: tr(text, angle=angle_text(now.knowledge_error_size_deg)), "chase", "sensors")
    near_deg, kept_s = NEAR_AIM if is_slow(story.scene.actuation) else ON_AIM
    from_s = max(steers_s, story.mission["first_pointed_s"] or story.end_s)
    arrived_s = story.when(
        lambda rows: (rows["mode"] >= Mode.NADIR) & (rows["pointing_error_deg"] < near_deg), from_s, kept_s
    )
    if arrived_s is not None:
        yield Milestone(arrived_s, lambda now: _arrival(story, now), highlight="pointing", warp=2, can_wait=True)
