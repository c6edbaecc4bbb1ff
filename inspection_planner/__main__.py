"""`python -m inspection_planner` is the `inspection-planner` command."""

import sys

from inspection_planner.cli import main

if __name__ == "__main__":
    sys.exit(main())
