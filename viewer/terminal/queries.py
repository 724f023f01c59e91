"""The commands that need no flight of the user's: `scenes`, `schema`, `check` and `design`."""

import json
from argparse import Namespace

from physics.kernel.compiler import cache_folder
from scenes.common.files import claim, plain
from scenes.flying.checking import understood
from scenes.loading.listing import list_scenes
from scenes.schema.editors import json_schema
from viewer.terminal.console import print_table, printable, say
from viewer.terminal.flights import scene_from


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
    say(f"The report is in {path}")
