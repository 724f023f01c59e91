"""What a trainee is told before and after a drill."""

from scenes.schema.scene import Scene
from scenes.training.debrief import Debrief, Moment
from scenes.training.evidence import Evidence
from viewer.common.sentences import sentence
from viewer.common.words import clock


def rules_text(scene: Scene) -> str:
    """Of a drill. Any other scene has none."""
    if scene.drill is None:
        return ""
    return (
        f"You have {clock(scene.time.duration_s)} of flight on {scene.spacecraft.name}, and time may be sped up. "
        f"To pass, meet every objective and keep {scene.drill.pass_score:g} points."
    )


def debrief_headline(debrief: Debrief) -> str:
    result = debrief.result
    return f"{'Passed' if result.passed else 'Not passed'}: {result.score:g} of 100{', rewound' * debrief.rewound}."


def reaction_text(debrief: Debrief) -> str:
    if debrief.reaction_s is None:
        return f"No action followed the {debrief.reaction_from}."
    return f"Reaction time: {debrief.reaction_s:.0f} s from the {debrief.reaction_from}."


def diagnosis_text(evidence: Evidence) -> str:
    stated = f"You stated: {evidence.stated}." if evidence.stated else "You stated none."
    verdict = "You found it." if evidence.stated == evidence.cause else stated
    began = "" if evidence.began_s is None else f" It began at {clock(evidence.began_s)}."
    return f"The cause: {evidence.cause}. {verdict}{began} {evidence.explanation}".strip()


def moment_text(moment: Moment) -> str:
    return moment.what if isinstance(moment.what, str) else sentence(moment.what)
