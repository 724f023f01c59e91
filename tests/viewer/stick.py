import ctypes
import re
from pathlib import Path


class VirtualStick:
    """SDL's own, through the library that pygame loaded."""

    def __init__(self):
        self.sdl = ctypes.CDLL(re.search(r"/\S*libSDL2-2\S*", Path("/proc/self/maps").read_text())[0])
        self.sdl.SDL_JoystickOpen.restype = ctypes.c_void_p
        self.index = self.sdl.SDL_JoystickAttachVirtual(0, 6, 12, 1)
        self.handle = ctypes.c_void_p(self.sdl.SDL_JoystickOpen(self.index))

    def set(self, what, number, value):
        getattr(self.sdl, f"SDL_JoystickSetVirtual{what}")(self.handle, number, value)

    def unplug(self):
        self.sdl.SDL_JoystickDetachVirtual(self.index)


def plugged(driver):
    stick = VirtualStick()
    driver.wait(lambda: driver.window.inputs.devices)
    return stick
