"""`campaign`."""

from argparse import Namespace
from contextlib import closing
from pathlib import Path

from scenes.analysis.campaigns.journal import Journal
from scenes.analysis.campaigns.statistics import summary_of, write_table
from scenes.analysis.campaigns.workers import Job, Outcome, Work, on_cluster, on_this_machine
from scenes.common.errors import Failure
from scenes.common.files import claim, write_json
from scenes.flying.flights import new_flight
from viewer.reports.campaign import missions_text, mode_table, pass_rate_table, write_campaign_report
from viewer.terminal.console import print_table, progress_bar, ready_kernel, say
from viewer.terminal.flights import law_from, scene_from


def fly_all(arguments: Namespace, job: Work, runs: int) -> tuple[list[Outcome], Path]:
    """The outcomes in order, and the journal, which is to be removed once they are safely written."""
    with closing(Journal(arguments.out, job, arguments.force)) as journal:
        numbers = [each for each in range(1, runs + 1) if each not in journal.outcomes]
        if done := runs - len(numbers):
            say(f"Resuming: {done} runs are done already.")
        flown = (
            on_cluster(job, numbers, arguments.scheduler)
            if arguments.scheduler
            else on_this_machine(job, numbers, arguments.workers)
        )
        try:
            with closing(flown), progress_bar("Flying") as progress:
                for count, outcome in enumerate(flown, start=done + 1):
                    journal.add(outcome)
                    progress(count / runs)
        except KeyboardInterrupt:
            raise Failure(f"interrupted after {len(journal.outcomes)} runs; the same command resumes") from None
    return [journal.outcomes[each] for each in range(1, runs + 1)], journal.path


def campaign(arguments: Namespace) -> None:
    scene, law, folder = scene_from(arguments).scene, law_from(arguments), arguments.out
    claim((folder / name for name in ("runs.csv", "summary.json", "report.html")), arguments.force)
    ready_kernel()
    new_flight(scene, law)  # finds what is wrong with it, and fills the caches, once for all workers
    outcomes, journal = fly_all(arguments, Job.of(scene, law), arguments.runs)
    summary = summary_of(scene, outcomes)
    write_campaign_report(folder / "report.html", scene, outcomes, summary)
    write_json(folder / "summary.json", summary)
    write_table(folder / "runs.csv", outcomes)
    journal.unlink()
    if summary["requirements"]:
        print_table(*pass_rate_table(summary))
    else:
        print("No requirement was judged: no run settled in a mode that points.")
    print_table(*mode_table(summary))
    print(missions_text(summary))
    if ash := summary.get("ash"):
        height = f", and its height to {ash['rms_error']['height_km']:.2f} km RMS" if ash["found"] else ""
        print(f"The seeker found the ash in {ash['found']} of {summary['runs']} runs{height}.")
    if summary["stopped"]:
        say(f"Warning: {len(summary['stopped'])} runs diverged or re-entered; they count as failed.")
    say(f"The results are in {folder}. To watch one, add --run N to `ashwatch fly` with the same scene and options.")
