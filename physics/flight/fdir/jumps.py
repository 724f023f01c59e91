"""Finds a reading that jumps and then stays, as no motion would make it: the sensor has taken on a bias."""

from physics.kernel import Record, kernel

CALM_SHARE = 0.3  # of the jump's own speed, for the changes just before and after it
LONGEST_GAP_S = 5.0  # between readings; anything may have happened in a longer one


class JumpWatch(Record):
    readings: int  # since the last gap
    since_s: float
    last_s: float
    turned_rad: float  # the body's running total, at the last reading
    speed: float  # of the last change, in the sensor's unit each second
    is_leaping: bool  # the last change was a jump, if this one is calm
    has_jumped: bool


@kernel
def watch_for_jump(
    watch: JumpWatch, change: float, least: float, per_rad: float, turned_rad: float, t_s: float
) -> None:
    """`change` is the size of the step from the last reading. `least` is the smallest that counts.

    A turn of the body changes the reading by `per_rad`, and twice what the estimate has seen is allowed for.
    """
    span_s = t_s - watch.last_s
    if watch.readings == 0 or not 0 < span_s <= LONGEST_GAP_S:
        watch.readings, watch.since_s, watch.is_leaping = 0, t_s, False
    else:
        speed = change / span_s
        watch.has_jumped = watch.has_jumped or (watch.is_leaping and speed < CALM_SHARE * watch.speed)
        is_large = change > least + 2 * per_rad * (turned_rad - watch.turned_rad)
        watch.is_leaping = is_large and watch.readings > 1 and watch.speed < CALM_SHARE * speed
        watch.speed = speed
    watch.readings, watch.last_s, watch.turned_rad = watch.readings + 1, t_s, turned_rad
