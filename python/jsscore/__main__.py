"""`python -m jsscore`"""

import sys

from jsscore.cli import main

if __name__ == "__main__":
    sys.exit(main())
