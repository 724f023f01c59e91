"""Slow or risky work, done in a process of its own: the window stays alive, and a crash becomes a message."""

import os
import subprocess
import sys
from pathlib import Path

from scenes.common.errors import Failure

NO_OPENGL = (
    "there is no usable OpenGL 3.2. Update the graphics driver, or install Mesa's software one: on Debian, "
    "`apt-get install libgl1 libegl1 libgl1-mesa-dri`. `ashwatch run` needs none"
)
PROBE = """
import vtkmodules.vtkRenderingOpenGL2
from vtkmodules.vtkRenderingCore import vtkRenderWindow
window = vtkRenderWindow()
window.SetOffScreenRendering(True)
window.Render()  # with no OpenGL, this is what crashes
raise SystemExit(not window.SupportsOpenGL())
"""
COMPILE = "from physics.simulation import load_kernel; load_kernel()"
BAKE = "from viewer.world.maps import RECIPES, baked; [baked(name).size for name in RECIPES]"


def start(code: str) -> "subprocess.Popen[bytes]":
    path = os.pathsep.join(filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]))
    silence = subprocess.DEVNULL
    return subprocess.Popen(
        [sys.executable, "-P", "-c", code], env=os.environ | {"PYTHONPATH": path}, stdout=silence, stderr=silence
    )


def require_opengl(probe: "subprocess.Popen[bytes]") -> None:
    if probe.wait():
        raise Failure(NO_OPENGL)
