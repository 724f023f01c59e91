"""Baseline frame time: a tuned PyVista view holding only a textured Earth, seen from 470 km at 1280x720.

Needs: pyvista pyvistaqt PyQt6 basemap-data, and a display.
Usage: xvfb-run -a -s "-screen 0 1920x1080x24" python bare_earth.py [screenshot.png]
A frame is render() plus Qt's paint; render() alone omits putting it on screen.
"""

import json
import statistics
import sys
import time
from importlib.resources import files

import numpy as np
import pyvista as pv
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication
from pyvistaqt import QtInteractor

R, ALT = 6378.137, 470.0  # km
WARMUP, FRAMES = 5, 100


def earth_mesh():
    lon, lat = np.meshgrid(np.linspace(-np.pi, np.pi, 361), np.linspace(-np.pi / 2, np.pi / 2, 181))
    grid = pv.StructuredGrid(R * np.cos(lat) * np.cos(lon), R * np.cos(lat) * np.sin(lon), R * np.sin(lat))
    u, v = lon / (2 * np.pi) + 0.5, lat / np.pi + 0.5
    grid.active_texture_coordinates = np.c_[u.ravel("F"), v.ravel("F")]
    return grid.extract_surface(algorithm="dataset_surface")


def aim(camera, lat_deg, lon_deg=15.0, dip_deg=33.0):
    """Look north, dip_deg below the horizontal (the limb is 21.4 deg below it)."""
    lat, lon, dip = np.radians([lat_deg, lon_deg, dip_deg])
    up = np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    north = np.array([-np.sin(lat) * np.cos(lon), -np.sin(lat) * np.sin(lon), np.cos(lat)])
    eye = (R + ALT) * up
    camera.position = eye
    camera.focal_point = eye + 1000 * (np.cos(dip) * north - np.sin(dip) * up)
    camera.up = up
    camera.clipping_range = (100, 2 * R)


def main():
    app = QApplication(sys.argv[:1])
    view = QtInteractor(auto_update=False, multi_samples=0)
    view.setFixedSize(1280, 720)
    texture = pv.read_texture(str(files("mpl_toolkits.basemap_data") / "bmng.jpg"))
    view.add_mesh(earth_mesh(), texture=texture)
    aim(view.camera, 31.0)
    view.show()
    if app.platformName() == "offscreen" or not QTest.qWaitForWindowExposed(view) or not view.isValid():
        sys.exit("No OpenGL window: run on a display or under Xvfb, not QT_QPA_PLATFORM=offscreen.")
    ms = []
    for i in range(WARMUP + FRAMES):
        aim(view.camera, 31.0 + 0.01 * i)
        start = time.perf_counter()
        view.render()
        app.processEvents()
        ms.append(1000 * (time.perf_counter() - start))
    if len(sys.argv) > 1:
        view.grab().save(sys.argv[1])
    view.close()
    print(json.dumps({"frame_ms_median": round(statistics.median(ms[WARMUP:]), 2)}))


if __name__ == "__main__":
    main()
