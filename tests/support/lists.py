"""Summit and park lists for tests."""

from gridhop.places.index import build_index, index_path
from gridhop.places.place import Place
from gridhop.saving import write_whole


def install_places(*places: Place) -> None:
    """Puts them in the data folder, as `gridhop update` would."""
    for programme in {place.programme for place in places}:
        write_whole({index_path(programme): build_index([place for place in places if place.programme == programme])})


SOTA_HEADING = (
    "SummitCode,AssociationName,RegionName,SummitName,AltM,AltFt,GridRef1,GridRef2,Longitude,Latitude,Points,"
    "BonusPoints,ValidFrom,ValidTo,ActivationCount,ActivationDate,ActivationCall"
)
POTA_HEADING = '"reference","name","active","entityId","locationDesc","latitude","longitude","grid"'
WWFF_HEADING = "reference,status,name,program,dxcc,state,county,continent,iota,iaruLocator,latitude,longitude,notes"


def summit_row(reference, name="Hill", lat=46.5, lon=10.25, first="01/03/2010", last="31/12/2099"):
    return f'{reference},Land,"North, East","{name}",2100,6890,{lon},{lat},{lon},{lat},8,3,{first},{last},0,,'


def pota_row(reference, name="Park", lat=41.5, lon=-72.75, active=1, areas="US-CT"):
    return f'"{reference}","{name}","{active}","291","{areas}","{lat}","{lon}","FN31pm"'


def wwff_row(reference, name="Reserve", lat=50.5, lon=4.25, status="active", notes="-"):
    return f'{reference},{status},"{name}",ONFF,ON,ON,ON,EU,-,JO20DM,{lat},{lon},"{notes}"'


def csv_text(*lines):
    return "".join(f"{line}\n" for line in lines)
