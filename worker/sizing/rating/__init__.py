"""The rating methods: what a belt carries, by its maker's rules. One module each."""

from schemas.results import Rating
from worker.sizing.rating.method import RatingMethod
from worker.sizing.rating.power_table import PowerTables
from worker.sizing.rating.tooth_force import ToothForce

_METHODS: dict[str, RatingMethod] = {
    "tooth_force": ToothForce(),
    **dict.fromkeys(("optibelt", "gates", "sdp"), PowerTables()),
}


def method_for(rating: Rating) -> RatingMethod:
    """The method that reads this rating, be it a belt's or a stored result's."""
    return _METHODS[rating.method]
