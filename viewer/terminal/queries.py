"""The commands that need no flight of the user's: `scenes`, `schema`, `check`, `design` and `verify`."""

import json
from argparse import Namespace

from physics.kernel.compiler import cache_folder
from scenes.common.errors import Failure
from scenes.common.files import claim, plain
from scenes.flying.checking import understood
from scenes.loading.loader import list_scenes
from scenes.schema.editors import json_schema
from viewer.common.words import figure, verdict
from viewer.terminal.console import print_table, printable, progress_bar, ready_kernel, say
from viewer.terminal.flights import scene_from

FIGURE_HEADS = ("Figure", "Paper", "Ours", "Tolerance", "Verdict")


def scenes(arguments: Namespace) -> None:
    if arguments.json:
        print(json.dumps([each._asdict() for each in list_scenes()], indent=2))
    else:
        print_table("", ("Name", "Kind", "Title"), (each[:3] for each in list_scenes()))


def schema(_: Namespace) -> None:
    print(json.dumps(json_schema(), indent=1))


def check(arguments: Namespace) -> None:
    found = understood(arguments.file, arguments.set)
    say(*found.notes)
    print(json.dumps(plain(found.facts), indent=2) if arguments.json else "\n".join(map(printable, found.lines)))


def design(arguments: Namespace) -> None:
    from scenes.analysis.design import analyse_design
    from viewer.reports.design import design_tables, write_design_report

    scene, path = scene_from(arguments).scene, (arguments.out or cache_folder()) / "design.html"
    claim([path], arguments.force or not arguments.out)
    analysis = analyse_design(scene)
    for table in design_tables(analysis):
        print_table(*table)
    write_design_report(path, scene, analysis)
    say(f"The Bode plot and the momentum envelope are in {path}")


def verify(arguments: Namespace) -> None:
    from scenes.analysis.studies import STUDIES

    ready_kernel()
    rows: dict[str, list[tuple[str, ...]]] = {paper: [] for paper in STUDIES}
    studies = [(paper, study) for paper, each in STUDIES.items() for study in each]
    with progress_bar("Flying the papers") as progress:
        for count, (paper, study) in enumerate(studies, start=1):
            rows[paper] += [
                (each.name, each.paper, figure(each.ours, 4), each.tolerance, verdict(each.met)) for each in study()
            ]
            progress(count / len(studies))
    for paper, table in rows.items():
        if arguments.markdown:
            print(
                f"### {paper}\n",
                *(f"| {' | '.join(row)} |" for row in (FIGURE_HEADS, ("---",) * 5, *table)),
                "",
                sep="\n",
            )
        else:
            print_table(paper, FIGURE_HEADS, table)
    if missed := [row[0] for table in rows.values() for row in table if row[-1] == verdict(False)]:
        raise Failure(f"missed: {'; '.join(missed)}")
