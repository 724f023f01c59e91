"""Where drawing goes: straight into a window, or into a layer that stays with OpenGL.

Meshes are drawn one by one, and not by VTK's own loop, which would copy each frame twice and has no layers.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from PyQt6.QtGui import QImage
from vtkmodules.vtkCommonCore import VTK_UNSIGNED_CHAR
from vtkmodules.vtkRenderingCore import vtkRenderer
from vtkmodules.vtkRenderingOpenGL2 import vtkOpenGLFramebufferObject, vtkOpenGLTexture, vtkTextureObject

from assets.earth import Pixels
from viewer.graphics.contexts import Context
from viewer.graphics.meshes import Cards, Shaded, image_of

GL_FRAMEBUFFER, GL_BLEND, GL_DEPTH_TEST, GL_SCISSOR_TEST = 0x8D40, 0x0BE2, 0x0B71, 0x0C11
GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT, GL_ONE, GL_ONE_MINUS_SRC_ALPHA = 0x4000, 0x0100, 1, 0x0303
LAYER_STEP_PX = 64  # layers come in multiples of it, so that a zoom does not make a new one each frame
Size = tuple[int, int]


class Area(NamedTuple):
    """In pixels, from the top left."""

    left: int
    top: int
    width: int
    height: int


class Sheet:
    """A texture, and the card that lays it over an area."""

    def __init__(self, texture: Any, size: Size, *switches: str) -> None:
        self.texture, self.size, self._switches = texture, size, switches
        self._stored = size  # the picture may fill only a corner of the texture
        self._cards: dict[bool, Shaded] = {}

    def show(self, pixels: Pixels) -> None:
        self.texture.SetInputDataObject(image_of(pixels))
        self.size = self._stored = pixels.shape[1], pixels.shape[0]

    def card_for(self, area: Area) -> Shaded:
        shrinks = self.size[0] > 2 * area.width
        if shrinks not in self._cards:
            switches = [*self._switches, *["SHRINK"] * shrinks]
            self._cards[shrinks] = Shaded(Cards(1).mesh, "sheet", *switches, picture=self.texture)
        return self._cards[shrinks].set(used=self.size, stored=self._stored, spread=self.size[0] / area.width / 4)


class Layer(Sheet):
    """A sheet that can be drawn on. Only a solid one sorts by depth."""

    def __init__(self, render_window: Any, is_solid: bool = False) -> None:
        super().__init__(vtkOpenGLTexture(), (0, 0))
        self.is_solid, self._window = is_solid, render_window
        self._pixels, self._buffer = vtkTextureObject(), vtkOpenGLFramebufferObject()
        self._pixels.SetMinificationFilter(vtkTextureObject.Linear)
        self._pixels.SetMagnificationFilter(vtkTextureObject.Linear)
        self.texture.SetTextureObject(self._pixels)

    def bind(self, size: Size) -> None:
        self.size = size
        if all(need <= held < 2 * need + LAYER_STEP_PX for need, held in zip(size, self._stored, strict=True)):
            self._buffer.Bind()
            return
        self.release()
        self._stored = size[0] + -size[0] % LAYER_STEP_PX, size[1] + -size[1] % LAYER_STEP_PX
        self._pixels.SetContext(self._window)
        self._pixels.Allocate2D(*self._stored, 4, VTK_UNSIGNED_CHAR)
        self._buffer = vtkOpenGLFramebufferObject()
        self._buffer.SetContext(self._window)
        self._buffer.Bind()
        self._buffer.AddColorAttachment(0, self._pixels)
        self._buffer.ActivateBuffer(0)
        if self.is_solid:
            self._buffer.AddDepthAttachment()

    def read(self) -> QImage:
        """While it is bound."""
        width, height = self.size
        pixels = np.empty((height, width, 4), np.uint8)
        fetched = self._buffer.DownloadColor4((0, width - 1, 0, height - 1), VTK_UNSIGNED_CHAR)
        fetched.Download2D(VTK_UNSIGNED_CHAR, pixels, [width, height], 4, [0, 0])
        if fetched.GetReferenceCount() > 1:  # VTK's wrapper does not know that it is ours, and would keep every one
            fetched.UnRegister(None)
        image = QImage(pixels[::-1].tobytes(), width, height, QImage.Format.Format_RGBX8888)
        return image.convertToFormat(QImage.Format.Format_RGB32)

    def release(self) -> None:
        self._buffer.ReleaseGraphicsResources(self._window)
        self._pixels.ReleaseGraphicsResources(self._window)
        self._stored = (0, 0)


class Canvas:
    """Colours are laid over each other in the order of drawing, and have their opacity multiplied in."""

    def __init__(self, context: Context) -> None:
        self.context, self.size = context, (0, 0)
        self._state, self._renderer = context.vtk.GetState(), vtkRenderer()
        context.vtk.AddRenderer(self._renderer)
        self._photo = self.layer()

    def layer(self, is_solid: bool = False) -> Layer:
        return Layer(self.context.vtk, is_solid)

    @contextmanager
    def _drawing(self, size: Size, is_solid: bool) -> Iterator[None]:
        state, outer = self._state, self.size
        self.size = size
        state.PushFramebufferBindings()
        state.vtkglDisable(GL_SCISSOR_TEST)
        state.vtkglEnable(GL_BLEND)
        state.vtkglBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA)
        state.SetEnumState(GL_DEPTH_TEST, is_solid)
        try:
            yield
        finally:
            state.vtkglDisable(GL_DEPTH_TEST)
            state.PopFramebufferBindings()
            self.size = outer

    @contextmanager
    def onto_window(self, framebuffer: int, size: Size) -> Iterator[None]:
        with self._drawing(size, is_solid=False):
            self._state.vtkglBindFramebuffer(GL_FRAMEBUFFER, framebuffer)
            yield

    @contextmanager
    def onto(self, layer: Layer, size: Size) -> Iterator[None]:
        """A solid layer starts clear. Any other must be covered whole."""
        with self._drawing(size, layer.is_solid):
            layer.bind(size)
            if layer.is_solid:
                self._state.vtkglClearColor(0, 0, 0, 0)
                self._state.vtkglDepthMask(True)
                self._state.vtkglClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
            yield
            self.context.settle()

    @contextmanager
    def photograph(self, size: Size) -> Iterator[QImage]:
        """The image is filled as the block ends. Nothing else reads pixels back."""
        self.context.enter()
        with self.onto(self._photo, size):
            yield (image := QImage())
            self.context.settle()
            image.swap(self._photo.read())

    def draw(self, meshes: Iterable[Shaded], area: Area | None = None, covers: bool = False) -> None:
        """What `covers` the area is not blended, which spares a software renderer much work."""
        left, top, width, height = area or (0, 0, *self.size)
        self._state.vtkglViewport(left, self.size[1] - top - height, width, height)
        self._state.SetEnumState(GL_BLEND, not covers)
        for each in meshes:
            each.draw(self._renderer)

    def lay(self, sheet: Sheet, area: Area, covers: bool = False, **uniforms: Any) -> None:
        self.draw([sheet.card_for(area).set(**uniforms)], area, covers)

    def forget(self, meshes: Iterable[Shaded]) -> None:
        self.context.enter()
        for each in meshes:
            each.release(self.context.vtk)

    def close(self) -> None:
        self.context.close()
