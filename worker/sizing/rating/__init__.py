"""The rating methods: what a belt carries, by its maker's rules. One module each."""

from schemas.results import Rating
from worker.sizing.rating.method import RatingMethod
from worker.sizing.rating.tooth_force import ToothForce

_METHODS: dict[type, RatingMethod] = {Rating: ToothForce()}


def method_for(rating: Rating) -> RatingMethod:
    """The method that reads this rating, be it a belt's or a stored result's."""
    return _METHODS[type(rating)]
