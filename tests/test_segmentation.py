import numpy as np
import pytest
from PIL import Image

from commands import run
from oracle import max_flow_value
from planarcut import InputError, segment
from planarcut.segmentation import pixel_graph

Y, X = np.mgrid[:60, :90]


def disc(x, y, radius):
    return np.hypot(X - x, Y - y) <= radius


RING, BLOB = disc(28, 30, 20) & ~disc(28, 30, 8), disc(70, 30, 12)
IMAGE = (40 + 160 * (RING | BLOB) + np.random.default_rng(1).normal(0, 8, X.shape)).astype(np.uint8)


@pytest.mark.parametrize(
    ("foreground", "background", "truth"),
    [
        (disc(70, 30, 4), None, BLOB),
        (disc(66, 27, 2) | disc(74, 33, 2), None, BLOB),
        (disc(70, 30, 4) | disc(14, 30, 4), None, BLOB | disc(28, 30, 20)),
        (disc(14, 30, 4), disc(28, 30, 3), RING),
    ],
    ids=["one stroke", "two strokes on one object", "two objects", "a hole"],
)
def test_strokes_select_what_they_touch(foreground, background, truth):
    mask = segment(IMAGE, foreground, background).mask
    assert np.count_nonzero(mask != truth) < 0.08 * truth.sum()


def test_an_outline_called_optimal_is():
    seeds, graph = disc(70, 30, 4), pixel_graph(IMAGE)
    frame = np.flatnonzero((X % 89 == 0) | (Y % 59 == 0))
    result = segment(IMAGE, seeds)
    assert result.optimal
    assert result.value == max_flow_value(
        graph.n, graph.u, graph.v, graph.capacities.digits, np.flatnonzero(seeds), frame
    )


def test_seeds_that_clash_are_located():
    with pytest.raises(InputError, match="x=69, y=29"):
        segment(IMAGE, disc(70, 30, 4), disc(70, 30, 1))


def test_the_command_takes_scribbles_or_shapes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    strokes = np.dstack([IMAGE] * 3)
    strokes[disc(14, 30, 4)], strokes[disc(28, 30, 3)] = (255, 0, 0), (0, 0, 255)
    Image.fromarray(IMAGE).save("photo.png")
    Image.fromarray(strokes).save("strokes.png")
    drawn = run("segment", "photo.png", "--scribbles", "strokes.png").json
    assert drawn == run("segment", "photo.png", "-f", "disc:14,30,4", "-b", "disc:28,30,3").json
    assert np.count_nonzero(Image.open("photo-mask.png")) == drawn["foreground"] == pytest.approx(RING.sum(), rel=0.08)
    assert Image.open("photo-overlay.png").size == (90, 60)
    assert "disc:X,Y,RADIUS" in run("segment", "photo.png", "-f", "circle:1").refusal()
