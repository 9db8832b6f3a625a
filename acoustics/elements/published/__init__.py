"""The methods of the five papers, each for its own kind of build-up, as cross-checks of the general model."""

from acoustics.elements.published.checks import CrossCheck, cross_checks

__all__ = ["CrossCheck", "cross_checks"]
