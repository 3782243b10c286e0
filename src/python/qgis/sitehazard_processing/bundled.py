"""The copy of the package that came with the plug-in, so that the two always match."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import sitehazard
else:
    from . import sitehazard

__all__ = ["sitehazard"]
