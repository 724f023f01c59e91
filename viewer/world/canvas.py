"""PyVista draws off screen, and hands each pass to Qt as an image.

The Earth can then be drawn coarsely and the spacecraft finely, and one path serves the window, stills and films.
"""

import ctypes
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
import pyvista as pv
from numpy.typing import NDArray
from PyQt6 import sip
from PyQt6.QtGui import QImage
from vtkmodules.vtkCommonCore import vtkLogger, vtkUnsignedCharArray
from vtkmodules.vtkRenderingOpenGL2 import vtkOpenGLPolyDataMapper

from assets.earth import Pixels
from assets.shaders import program


def texture_of(pixels: Pixels, tiles: bool = True) -> Any:
    image = pv.ImageData(dimensions=(pixels.shape[1], pixels.shape[0], 1))
    image.point_data["pixels"] = pixels.reshape(pixels.shape[0] * pixels.shape[1], -1)
    texture = pv.Texture(image)
    texture.interpolate, texture.color_mode = True, "direct"
    texture.wrap = pv.Texture.WrapType.REPEAT if tiles else pv.Texture.WrapType.CLAMP_TO_EDGE
    return texture


class Shaded:
    """A mesh under one of our shaders. Its point arrays become the shader's inputs."""

    def __init__(self, mesh: Any, shader: str, *switches: str, **textures: Any) -> None:
        self.mesh, mapper = mesh, vtkOpenGLPolyDataMapper()
        mapper.SetInputData(mesh)
        mapper.ScalarVisibilityOff()
        mapper.SetVBOShiftScaleMethod(0)
        for name in mesh.point_data:
            mapper.MapDataArrayToVertexAttribute(name, name, 0, -1)
        self.actor = pv.Actor(mapper)
        self.actor.ForceOpaqueOn()  # we sort what is translucent ourselves, at a tenth of the cost
        vertex, fragment = program(shader, *switches)
        shaders = self.actor.GetShaderProperty()
        shaders.SetVertexShaderCode(vertex)
        shaders.SetFragmentShaderCode(fragment)
        self._uniforms = shaders.GetFragmentCustomUniforms()
        for name, texture in textures.items():
            self.actor.GetProperty().SetTexture(name, texture)

    def set(self, **uniforms: Any) -> "Shaded":
        for name, value in uniforms.items():
            if isinstance(value, float):
                self._uniforms.SetUniformf(name, value)
            else:
                (self._uniforms.SetUniform3f if len(value) == 3 else self._uniforms.SetUniform4f)(name, tuple(value))
        return self


def triangles(corners: NDArray[Any], **inputs: NDArray[Any]) -> Any:
    mesh = pv.PolyData.from_regular_faces(corners.astype(np.float32), np.arange(len(corners)).reshape(-1, 3))
    for name, values in inputs.items():
        mesh.point_data[name] = values.astype(np.float32)
    return mesh


@cache
def _open_gl() -> Any:
    with suppress(OSError):
        return ctypes.CDLL("libGL.so.1")
    return None


def _finish_drawing() -> None:
    """Reading the pixels would wait with the GIL held, and make the physics late; ctypes lets go of it."""
    if library := _open_gl():
        library.glFinish()


class Canvas:
    def __init__(self) -> None:
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_ERROR)  # it warns whenever it does without a display
        self._plotter = pv.Plotter(off_screen=True, window_size=[64, 64], lighting="none")
        self._window, self._renderer = self._plotter.render_window, self._plotter.renderer
        self._window.SetMultiSamples(0)
        self._window.SwapBuffersOff()
        self._renderer.GetCullers().RemoveAllItems()
        self._renderer.SetBackground(0, 0, 0)
        self._renderer.SetBackgroundAlpha(0)
        self._shown: list[Shaded] = []
        self._pixels = vtkUnsignedCharArray()

    def draw(self, meshes: list[Shaded], width: int, height: int) -> QImage:
        """In order, on nothing."""
        size = self._window.GetSize()
        if width > size[0] or height > size[1]:
            self._window.SetSize(size := (max(width, size[0]), max(height, size[1])))
        self._renderer.SetViewport(0, 0, width / size[0], height / size[1])
        for each in self._shown:
            each.actor.SetVisibility(each in meshes)
        for each in meshes:
            if each not in self._shown:
                self._shown.append(each)
                self._renderer.AddActor(each.actor)
        props = self._renderer.GetViewProps()  # reordered directly: removing an actor would unload its textures
        for each in meshes:
            props.RemoveItem(each.actor)
            props.AddItem(each.actor)
        self._window.Render()
        _finish_drawing()
        self._window.GetRGBACharPixelData(0, 0, width - 1, height - 1, 0, self._pixels, 0)
        image = QImage(
            sip.voidptr(memoryview(self._pixels)), width, height, QImage.Format.Format_RGBA8888_Premultiplied
        )  # type: ignore[call-overload]
        return QImage(image.mirrored().convertToFormat(QImage.Format.Format_ARGB32_Premultiplied))

    def forget(self, meshes: list[Shaded]) -> None:
        for each in meshes:
            if each in self._shown:
                self._shown.remove(each)
                self._renderer.RemoveActor(each.actor)

    def close(self) -> None:
        self._plotter.close()
