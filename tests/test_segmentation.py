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


def test_any_seeds_get_the_cheapest_outline():
    rng = np.random.default_rng(0)
    for trial in range(60):
        shape = tuple(rng.permutation([rng.integers(1, 14), rng.integers(2, 14)]))
        image, frame = rng.integers(0, 1 + trial % 5, (*shape, 2)), trial % 2 == 0
        labels = rng.integers(1, 3, shape) * (rng.random(shape) < rng.choice([0, 0.1, 0.6]))
        labels.flat[rng.choice(labels.size, 2, replace=False)] = 1, 2
        inner, outer = labels == 1, labels == 2
        result, graph = segment(image, inner, outer, frame=frame), pixel_graph(image)
        if frame:
            outer[[0, -1]] = outer[:, [0, -1]] = True
            outer &= ~inner
        mask, capacity = result.mask.ravel(), graph.capacities.digits
        truth = max_flow_value(graph.n, graph.u, graph.v, capacity, np.flatnonzero(inner), np.flatnonzero(outer))
        assert result.value == truth == capacity[mask[graph.u] != mask[graph.v]].sum()
        assert result.optimal
        assert result.mask[inner].all()
        assert not result.mask[outer].any()


@pytest.mark.parametrize("noise", [0, 8])
@pytest.mark.parametrize(
    "shape",
    [
        lambda x, y: np.maximum(x, y) < 3,
        lambda x, y: np.maximum(x, y) < 10,
        lambda x, y: np.hypot(x, y) < 9,
        lambda x, y: (np.minimum(x, y) < 2) & (np.maximum(x, y) < 11),
    ],
    ids=["small square", "square", "disc", "cross"],
)
def test_a_sharp_object_in_a_large_picture_comes_out_whole(shape, noise):
    x, y = np.abs(np.indices((200, 200)) - 20)
    image = 160 * shape(x, y) + np.random.default_rng(0).normal(0, noise, x.shape)
    assert (segment(image, x + y <= 1).mask == shape(x, y)).all()


@pytest.mark.parametrize(
    ("dtype", "low", "high"),
    [(np.float16, 0, 1), (np.float16, -6e4, 6e4), (">u2", 30000, 30002), (np.int8, -128, 127), (bool, 0, 1)],
)
def test_pixels_of_any_type_and_range(dtype, low, high):
    assert (segment(np.where(BLOB, high, low).astype(dtype), disc(70, 30, 2)).mask != BLOB).sum() <= 4


def test_hot_pixels_do_not_hide_a_dim_object():
    image = IMAGE.astype(np.uint16)
    image[55, 55] = 65535
    assert (segment(image, disc(70, 30, 2)).mask != BLOB).sum() < 0.08 * BLOB.sum()


def test_a_palette_image_is_read_by_its_colours():
    image = Image.fromarray((np.random.default_rng(0).integers(0, 100, X.shape) * 2 + BLOB).astype(np.uint8))
    image.putpalette([0, 0, 0, 255, 255, 255] * 100)
    assert (segment(image, disc(70, 30, 2)).mask != BLOB).sum() <= 4


@pytest.mark.filterwarnings("error")
def test_several_labels_warn():
    labels = 255 * disc(70, 30, 4)
    segment(IMAGE, labels)
    with pytest.warns(UserWarning, match="labels == 2 and labels == 255"):
        segment(IMAGE, labels + 2 * disc(5, 5, 2))


def test_seeds_that_clash_are_located():
    with pytest.raises(InputError, match="x=70, y=29"):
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
