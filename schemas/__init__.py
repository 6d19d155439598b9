"""The public contracts: requests, results, catalogues, jobs and problems. No I/O."""

from schemas.catalogue import CatalogueDocument
from schemas.jobs import Job
from schemas.problems import FieldError, Problem, ProblemError
from schemas.requests import (
    ConveyorRequest,
    DesignRequest,
    FurtherLoadCase,
    LayoutPulley,
    LayoutRequest,
    LinearRequest,
    PowerRequest,
)
from schemas.results import DesignResult
from schemas.validation import parse_request

__all__ = [
    "CatalogueDocument",
    "ConveyorRequest",
    "DesignRequest",
    "DesignResult",
    "FieldError",
    "FurtherLoadCase",
    "Job",
    "LayoutPulley",
    "LayoutRequest",
    "LinearRequest",
    "PowerRequest",
    "Problem",
    "ProblemError",
    "parse_request",
]
