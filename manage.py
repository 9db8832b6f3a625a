#!/usr/bin/env python
"""Django's commands; the same as ``cltweb manage``."""

import sys

from cltweb.cli import main

if __name__ == "__main__":
    sys.exit(main(["manage", *sys.argv[1:]]))
