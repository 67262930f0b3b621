#!/usr/bin/env python3
"""The `ace` command line, under the name Django users expect."""

import sys

from portal.cli import main

if __name__ == "__main__":
    sys.exit(main())
