"""GLSL. Each file holds a vertex shader and a fragment shader, and all share `common.glsl`."""

from pathlib import Path


def program(name: str, *switches: str) -> tuple[str, str]:
    folder = Path(__file__).parent
    text = (folder / "common.glsl").read_text() + (folder / f"{name}.glsl").read_text()
    defines = "".join(f"#define {switch}\n" for switch in switches)
    return (
        f"//VTK::System::Dec\n#define VERTEX\n{defines}{text}",
        f"//VTK::System::Dec\n//VTK::Output::Dec\n{defines}{text}",
    )
