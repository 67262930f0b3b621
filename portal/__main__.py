"""`python -m portal`, by which the portal starts its own child processes."""

import sys

from portal.cli import main

if __name__ == "__main__":
    sys.exit(main())
