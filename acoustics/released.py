"""Released names that have moved, kept at their old import paths. Nothing in the project uses them there."""

from importlib import import_module

# By old path, where the name is now.
_MOVED = {
    "building.geometry.FLUSH_M": "building.offsets.FLUSH_M",
    "elements.parts.most": "elements.arithmetic.most",
}


def restore_old_paths() -> None:
    for old, new in _MOVED.items():
        old_module, old_name = f"acoustics.{old}".rsplit(".", 1)
        new_module, new_name = f"acoustics.{new}".rsplit(".", 1)
        setattr(import_module(old_module), old_name, getattr(import_module(new_module), new_name))
