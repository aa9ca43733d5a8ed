"""The Python client of the service."""

from .client import Client
from .connection import ServiceError
from .job import Event, Job

__all__ = ["Client", "Event", "Job", "ServiceError"]
