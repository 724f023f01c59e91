"""Builds `dist/Ashwatch-windows.zip` from conda-forge's Python and the Windows wheels, with launchers and licences."""

import io
import json
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from importlib import metadata, resources
from pathlib import Path

ROOT = Path(__file__).parents[1]
FOLDER, ARCHIVE = ROOT / "build" / "windows" / "Ashwatch", ROOT / "dist" / "Ashwatch-windows.zip"
PYTHON = "3.12"
UV = (sys.executable, "-m", "uv")
UNUSED = (
    *("bin", "conda-meta", "etc", "include", "lib", "libs", "Library", "Scripts", "share", "Tools", "*.pdb"),
    *(f"Lib/{each}" for each in ("ensurepip", "idlelib", "test", "tkinter", "turtledemo", "site-packages/bin")),
    *("DLLs/*.pdb", "DLLs/_tkinter.pyd", "DLLs/tcl*.dll", "DLLs/tk*.dll"),
    *(f"Lib/site-packages/{each}" for each in ("*/direct_url.json", "PyQt6/bindings", "PyQt6/Qt6/qml")),
    *(f"Lib/site-packages/PyQt6/Qt6/{each}" for each in ("translations", "qsci", "bin/Qt6Quick*", "bin/av*.dll")),
    "Lib/site-packages/[ns][uc]*py/**/tests",
)
LICENCE_NAMES = ("licen", "copying", "notice", "lgpl")
LAUNCHERS = {  # distlib's launcher, the Python that it starts, and the command
    "Ashwatch.exe": ("w64.exe", r"python\pythonw.exe", '["--no-terminal", *sys.argv[1:]]'),
    "commands/ashwatch.exe": ("t64.exe", r"..\python\python.exe", "None"),
}
READ_ME = """Ashwatch: fly a CubeSat as its camera tracks a volcanic ash cloud

Extract the whole folder, then double-click Ashwatch.exe. It needs 64-bit Windows 10 or 11, and no network.
The first launch takes a minute or two. In the window, H shows every key, and Esc shows the tours and drills.
The program is not signed, so Windows may ask whether to run it: choose More info, then Run anyway.

If something is wrong, double-click Doctor.cmd. It says what to do, and is what to paste into a bug report.
commands\\ashwatch.exe has every other command, and the docs folder is the manual.
To remove Ashwatch, delete this folder. Settings and recordings are in %LOCALAPPDATA%\\ashwatch.
"""
NOTICE = """This folder holds the software of many projects. Their licences follow.

PyQt6 and the FFmpeg in imageio-ffmpeg are under the GPL, so whoever passes this folder on must do so under GPL-3.0, and
offer their source. Ashwatch's own source is in python\\Lib\\site-packages, and docs\\credits.md credits its data.
"""


def micromamba(*words: object) -> None:
    if not shutil.which("micromamba"):
        sys.exit("This needs micromamba, which fetches Python from conda-forge: see https://mamba.readthedocs.io")
    options = ("--quiet", "--yes", "--override-channels", "--channel", "conda-forge")
    subprocess.run(["micromamba", *map(str, words), *options], check=True)


def _notice(title: str, terms: str, texts: list[Path]) -> str:
    contents = (each.read_text(encoding="utf-8", errors="replace") for each in texts if each.is_file())
    whole = "\n\n".join(each for each in contents if "\0" not in each)
    return f"\n{'=' * 100}\n{title}: {terms}\n{'=' * 100}\n{whole}\n"


def _notices_of_python(python: Path) -> Iterator[str]:
    for record in sorted((python / "conda-meta").glob("*.json")):
        facts = json.loads(record.read_bytes())
        texts = sorted(Path(facts["extracted_package_dir"], "info", "licenses").rglob("*"))
        yield _notice(f"{facts['name']} {facts['version']}", facts["license"], texts)


def _notices_of_wheels(site: Path) -> Iterator[str]:
    for each in sorted(metadata.distributions(path=[str(site)]), key=lambda each: each.name.lower()):
        named = (path for path in each.files or [] if any(name in str(path).lower() for name in LICENCE_NAMES))
        texts = [site / path for path in named if path.suffix not in (".py", ".pyi", ".pyd", ".dll")]
        kinds = [line.split(" :: ")[-1] for line in each.metadata.get_all("Classifier", []) if "License ::" in line]
        terms = [*each.metadata.get_all("License-Expression", []), *kinds, *each.metadata.get_all("License", [])]
        if each.name != "ashwatch":
            yield _notice(f"{each.name} {each.version}", terms[0].splitlines()[0] if terms else "see below", texts)


def _add_python(python: Path) -> list[str]:
    micromamba("create", "--prefix", python, "--platform", "win-64", f"python={PYTHON}")
    for library in (python / "Library" / "bin").glob("*.dll"):
        if not (python / library.name).exists():
            shutil.copy(library, python / "DLLs")
    (python / f"python{PYTHON.replace('.', '')}._pth").write_text(".\nDLLs\nLib\nLib/site-packages\nimport site\n")
    return list(_notices_of_python(python))


def _add_wheels(site: Path) -> list[str]:
    with tempfile.TemporaryDirectory() as wheels:
        subprocess.run([*UV, "build", "--quiet", "--out-dir", wheels, ROOT], check=True)
        words = ["--python-platform", "windows", "--python-version", PYTHON, "--only-binary", ":all:"]
        words += ["--constraint", str(ROOT / "constraints.txt"), "--link-mode", "copy", "--target", str(site)]
        subprocess.run([*UV, "pip", "install", "--quiet", *words, next(Path(wheels).glob("*.whl"))], check=True)
    return list(_notices_of_wheels(site))


def _launcher(stub: str, python: str, words: str) -> bytes:
    """As pip makes them: a small program, the Python to start, and a zipped script."""
    with zipfile.ZipFile(script := io.BytesIO(), "w") as archive:
        archive.writestr(
            "__main__.py", f"import sys\nimport main\nif __name__ == '__main__':\n    sys.exit(main.main({words}))\n"
        )
    return (
        (resources.files("distlib") / stub).read_bytes() + f"#!<launcher_dir>\\{python}\n".encode() + script.getvalue()
    )


def build() -> None:
    shutil.rmtree(FOLDER, ignore_errors=True)
    (FOLDER / "commands").mkdir(parents=True)
    python = FOLDER / "python"
    notices = [NOTICE, *_add_python(python), *_add_wheels(python / "Lib" / "site-packages")]
    launchers_own = metadata.distribution("distlib")
    texts = [Path(str(each.locate())) for each in launchers_own.files or [] if "LICENSE" in each.name]
    notices.append(_notice(f"distlib {launchers_own.version}, for the launchers", "PSF-2.0", texts))
    unused = [path for pattern in UNUSED for path in python.glob(pattern)]
    for path in [each for each in unused if not each.samefile(python / "Lib")]:  # which on macOS is `lib` too
        shutil.rmtree(path, ignore_errors=True) if path.is_dir() else path.unlink(missing_ok=True)
    for name, recipe in LAUNCHERS.items():
        (FOLDER / name).write_bytes(_launcher(*recipe))
    doctor = '@"%~dp0commands\\ashwatch.exe" doctor\n@pause\n'
    for name, text in (("Read me.txt", READ_ME), ("Licences.txt", "".join(notices)), ("Doctor.cmd", doctor)):
        (FOLDER / name).write_text(text, encoding="utf-8", newline="\r\n")
    shutil.copytree(ROOT / "docs", FOLDER / "docs")
    ARCHIVE.parent.mkdir(exist_ok=True)
    with zipfile.ZipFile(ARCHIVE, "w", zipfile.ZIP_DEFLATED, compresslevel=4, strict_timestamps=False) as archive:
        for path in sorted(FOLDER.rglob("*")):
            archive.write(path, path.relative_to(FOLDER.parent))
    print(f"Wrote {ARCHIVE}, of {ARCHIVE.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    build()
