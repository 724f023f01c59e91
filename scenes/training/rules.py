"""What a trainee may command."""

from physics.commands import Command, Refusal
from physics.commands.operations import SetAutonomy, SetEstimator, SetMode
from scenes.schema.training import Drill

TRUTHFUL_ESTIMATORS = ("ideal", "observer")


def check_trainees_command(drill: Drill, command: Command) -> None:
    if not command.for_trainees or (isinstance(command, SetEstimator) and command.estimator in TRUTHFUL_ESTIMATORS):
        raise Refusal("only the instructor can do that in a drill")
    if isinstance(command, SetMode) and command.mode in drill.forbidden:
        raise Refusal(f"{command.mode} is not allowed in this drill")
    if isinstance(command, SetAutonomy):
        raise Refusal("the drill sets how much the spacecraft does by itself")
