"""Work that is done only every so many ticks."""

from physics.kernel import kernel


@kernel
def is_due(tick: int, period_ticks: int) -> bool:
    return period_ticks == 1 or tick % period_ticks == 0  # the first test spares a division
