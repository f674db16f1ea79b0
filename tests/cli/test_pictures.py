"""The pictures decode, and show the fields where they are."""

import ctypes
import ctypes.util

import numpy as np


class PngImage(ctypes.Structure):
    _fields_ = [
        ("opaque", ctypes.c_void_p),
        *[(name, ctypes.c_uint32) for name in ("version", "width", "height", "format")],
        ("rest", ctypes.c_uint32 * 19),
    ]


def decode(path):
    libpng = ctypes.CDLL(ctypes.util.find_library("png16"))
    image = PngImage(version=1)
    assert libpng.png_image_begin_read_from_file(ctypes.byref(image), bytes(path))
    image.format = 2  # RGB
    pixels = np.empty((image.height, image.width, 3), np.uint8)
    buffer = ctypes.c_void_p(pixels.ctypes.data)
    assert libpng.png_image_finish_read(ctypes.byref(image), None, buffer, 0, None)
    return pixels.astype(int)


class Figure:
    """Finds the field and the colour bar, and reads the one by means of the other."""

    def __init__(self, run, name):
        assert run.status == 0, run.stderr
        self.pixels = decode(run.directory / name)
        coloured = np.ptp(self.pixels, axis=2) > 25
        columns = np.flatnonzero(coloured.any(axis=0))
        (gap,) = np.flatnonzero(np.diff(columns) > 1)
        self.scale = self.pixels[coloured[:, columns[-1]], columns[-1]][::-1]
        left, right = columns[0], columns[gap] + 1
        rows = np.flatnonzero(coloured[:, left:right].any(axis=1))
        self.field = self.pixels[rows[0] : rows[-1] + 1, left:right][::-1]

    def colour(self, across, up):
        return self.field[int(up * self.field.shape[0]), int(across * self.field.shape[1])]

    def value(self, across, up):
        """The fraction of the colour scale at fractions of the width and the height."""
        return abs(self.scale - self.colour(across, up)).sum(axis=1).argmin() / len(self.scale)


def test_pictures_show_the_crack_and_the_energy(pdbond):
    run = pdbond.run("output={nodes_csv: true}", "notches.0=[[-2, 0.2], [-0.5, 0.2]]")
    nodes = run.table("nodes.csv")
    points = list(zip((nodes["x"] + 2) / 4, (nodes["y"] + 1) / 2))
    damage, energy = Figure(run, "damage.png"), Figure(run, "energy.png")
    assert nodes["damage"][nodes["x"] > 0].max() > 0.3
    assert damage.field.shape[1] == 2 * damage.field.shape[0]
    np.testing.assert_allclose([damage.value(*p) for p in points], nodes["damage"], atol=0.015)
    shown = np.array([energy.value(*p) for p in points])
    on_scale = shown < 0.98
    assert on_scale.mean() > 0.95
    assert np.corrcoef(shown[on_scale], nodes["energy_density"][on_scale])[0, 1] > 0.999


def test_colour_scale_rises_evenly_in_lightness(pdbond):
    srgb = Figure(pdbond.run("output=null", "time.steps=0"), "damage.png").scale / 255
    light = np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)
    lightness = 116 * np.cbrt(light @ [0.2126, 0.7152, 0.0722]) - 16  # CIE L*
    assert lightness[-1] - lightness[0] > 70
    even = np.linspace(lightness[0], lightness[-1], len(lightness))
    np.testing.assert_allclose(lightness, even, atol=4)


def test_3d_shows_the_mid_plane(pdbond):
    run = pdbond.run(
        "model=3d",
        "horizon=0.1",
        "grid={min: [0, 0, 0], max: [2, 0.5, 1], cells: [20, 5, 10]}",
        "grid.remove=abs(y - 0.25) < 0.01 && x > 1.5 && z > 0.5",
        "notches=[[[1, 0, 0], [1, 0.5, 0], [1, 0.5, 1], [1, 0, 1]]]",
        "loads=null",
        "no_fail=null",
        "time={steps: 0}",
        "output=null",
    )
    figure = Figure(run, "damage.png")
    assert (figure.colour(0.9, 0.9) == 255).all()
    assert figure.value(0.9, 0.1) < 0.01
    assert abs(figure.value(0.49, 0.5) - 1 / 6) < 0.015


def test_a_displaced_picture_shows_the_deformed_body(pdbond):
    # Twice this displacement halves the width and doubles the height.
    # Each node is drawn 1.25 cells wide.
    run = pdbond.run(
        "material.criterion=none",
        "initial.displacement=[-x / 4, y / 2]",
        "time.steps=0",
        "grid.cells=[80, 40]",
        "output={displacement_scale: 2}",
    )
    height, width, _ = Figure(run, "damage.png").field.shape
    assert abs(height / width - 3.95 / (1.975 + 1.25 * 0.05)) < 0.02
