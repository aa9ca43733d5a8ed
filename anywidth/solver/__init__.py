"""The C core as Python sees it. No other package touches cffi."""

from .bags import Bags, bags_of, measure
from .search import Bound, Minor, Progress, Search

__all__ = ["Bags", "Bound", "Minor", "Progress", "Search", "bags_of", "measure"]
