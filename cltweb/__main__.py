import sys

from cltweb.cli import main

sys.exit(main())
