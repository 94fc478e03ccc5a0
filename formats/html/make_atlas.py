"""Makes data/atlas.txt.gz from the TopoJSON that data/atlas.LICENSE names.

python -m gridhop.formats.html.make_atlas world_50m.json
"""

import gzip
import json
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

from .atlas import ATLAS, STEPS

Shape = list[tuple[int, int]]


def main(source: Path) -> None:
    topology = json.loads(source.read_bytes())
    arcs = [list(accumulate(map(tuple, arc), lambda a, b: (a[0] + b[0], a[1] + b[1]))) for arc in topology["arcs"]]
    layers, lines = topology["objects"], []
    for kind, layer in (("land", "land"), ("lake", "lakes")):
        for ring in _rings(layers[layer]):
            points = [point for index in ring for point in (arcs[index] if index >= 0 else arcs[~index][::-1])]
            lines.append(_line(kind, _closed(_continuous(points))))
    borders = _shared_arcs(layers["countries"])
    for kind, shared in (("state", _shared_arcs(layers["subunits"]) - borders), ("border", borders)):
        lines += (_line(kind, _continuous(arcs[index])) for index in sorted(shared))
    ATLAS.write_bytes(gzip.compress("".join(lines).encode("ascii"), mtime=0))


def _rings(layer: dict[str, Any]) -> Iterator[list[int]]:
    for shape in layer["geometries"]:
        for polygon in shape["arcs"] if shape["type"] == "MultiPolygon" else [shape["arcs"]]:
            yield from polygon


def _shared_arcs(layer: dict[str, Any]) -> set[int]:
    uses = Counter(max(index, ~index) for ring in _rings(layer) for index in ring)
    return {index for index, count in uses.items() if count > 1}


def _continuous(points: Shape) -> Shape:
    """Without repeated points, and without a jump at the date line."""
    shape = [points[0]]
    for x, y in points:
        point = x + round((shape[-1][0] - x) / STEPS) * STEPS, y
        if point != shape[-1]:
            shape.append(point)
    return shape


def _closed(ring: Shape) -> Shape:
    """Antarctica's coast goes round the globe, and is closed by way of the pole."""
    return ring if ring[0] == ring[-1] else [*ring, (ring[-1][0], 0), (ring[0][0], 0), ring[0]]


def _line(kind: str, shape: Shape) -> str:
    xs, ys = zip(*shape, strict=True)
    moves = (number for (x0, y0), (x1, y1) in pairwise([(0, 0), *shape]) for number in (x1 - x0, y1 - y0))
    return " ".join(map(str, [kind, min(xs), min(ys), max(xs), max(ys), *moves])) + "\n"


if __name__ == "__main__":
    main(Path(sys.argv[1]))
