"""PyVista's meshes under our own shaders.

Textures and actors are VTK's own, since PyVista's would import its plotter and Matplotlib, which slows each launch.
"""

from typing import Any

import numpy as np
import pyvista as pv
from numpy.typing import NDArray
from PyQt6.QtGui import QImage
from vtkmodules.vtkRenderingOpenGL2 import vtkOpenGLActor, vtkOpenGLPolyDataMapper, vtkOpenGLTexture

from assets.earth import Pixels
from assets.shaders import program

CORNERS = np.array([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]], np.float32)


def pixels_of(image: QImage) -> Pixels:
    """Of an image with four bytes to a pixel, from its top row down."""
    data = image.constBits().asstring(image.sizeInBytes())  # type: ignore[union-attr]
    return np.frombuffer(data, np.uint8).reshape(image.height(), image.width(), 4)


def image_of(pixels: Pixels) -> Any:
    image = pv.ImageData(dimensions=(pixels.shape[1], pixels.shape[0], 1))
    image.point_data["pixels"] = pixels.reshape(pixels.shape[0] * pixels.shape[1], -1)
    return image


def texture_of(pixels: Pixels, tiles: bool = True) -> Any:
    texture = vtkOpenGLTexture()
    texture.SetInputDataObject(image_of(pixels))
    texture.InterpolateOn()
    texture.SetColorModeToDirectScalars()
    texture.SetWrap(vtkOpenGLTexture.Repeat if tiles else vtkOpenGLTexture.ClampToEdge)
    return texture


def triangles(corners: NDArray[Any], **inputs: NDArray[Any]) -> Any:
    mesh = pv.PolyData.from_regular_faces(corners.astype(np.float32), np.arange(len(corners)).reshape(-1, 3))
    for name, values in inputs.items():
        mesh.point_data[name] = values.astype(np.float32)
    return mesh


class Cards:
    """Four-cornered cards, which a shader puts in place. Each input has a row for each card."""

    def __init__(self, count: int, **inputs: NDArray[Any]) -> None:
        faces = np.add.outer(len(CORNERS) * np.arange(count), [0, 1, 2, 0, 2, 3]).reshape(-1, 3)
        self.count, self.mesh = count, pv.PolyData.from_regular_faces(np.tile(CORNERS, (count, 1)), faces)
        self._inputs = {}
        for name, rows in inputs.items():
            self.mesh.point_data[name] = np.repeat(rows.astype(np.float32), len(CORNERS), axis=0)
            array = self.mesh.GetPointData().GetArray(name)
            self._inputs[name] = array, np.asarray(self.mesh.point_data[name]).reshape(count, len(CORNERS), -1)

    def write(self, **inputs: NDArray[Any]) -> None:
        """Cards beyond the rows that are given get zeros."""
        for name, rows in inputs.items():
            array, memory = self._inputs[name]
            memory[: len(rows)], memory[len(rows) :] = rows[:, None], 0
            array.Modified()


class Shaded:
    """A mesh under one of our shaders. Its point arrays become the shader's inputs."""

    def __init__(self, mesh: Any, shader: str, *switches: str, **textures: Any) -> None:
        self._mapper = mapper = vtkOpenGLPolyDataMapper()
        mapper.SetInputData(mesh)
        mapper.ScalarVisibilityOff()
        mapper.StaticOn()
        mapper.SetVBOShiftScaleMethod(0)
        for name in mesh.point_data:
            mapper.MapDataArrayToVertexAttribute(name, name, 0, -1)
        self._actor = vtkOpenGLActor()
        self._actor.SetMapper(mapper)
        self._actor.ForceOpaqueOn()  # we sort what is translucent ourselves, at a tenth of the cost
        vertex, fragment = program(shader, *switches)
        shaders = self._actor.GetShaderProperty()
        shaders.SetVertexShaderCode(vertex)
        shaders.SetFragmentShaderCode(fragment)
        uniforms = shaders.GetFragmentCustomUniforms()
        self._setters = (uniforms.SetUniformf, uniforms.SetUniform2f, uniforms.SetUniform3f, uniforms.SetUniform4f)
        for name, texture in textures.items():
            self._actor.GetProperty().SetTexture(name, texture)

    def set(self, **uniforms: Any) -> "Shaded":
        for name, value in uniforms.items():
            if isinstance(value, float):
                self._setters[0](name, value)
            else:
                self._setters[len(value) - 1](name, value.tolist() if isinstance(value, np.ndarray) else value)
        return self

    def draw(self, renderer: Any) -> None:
        self._actor.RenderOpaqueGeometry(renderer)

    def release(self, render_window: Any) -> None:
        """Its buffers. Its textures may be shared, and stay."""
        self._mapper.ReleaseGraphicsResources(render_window)
