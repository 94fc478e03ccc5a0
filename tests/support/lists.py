"""Summit and park lists for tests."""

from gridhop.places.index import build_index, index_path
from gridhop.places.place import Place
from gridhop.saving import write_whole


def install_places(*places: Place) -> None:
    """Puts them in the data folder, as `gridhop update` would."""
    for programme in {place.programme for place in places}:
        write_whole({index_path(programme): build_index([place for place in places if place.programme == programme])})
