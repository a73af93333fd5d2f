"""The papers' studies rerun, with our figures beside theirs.

python -m benchmarks.papers [INCIDENTS]     200 incidents a table by default; a few minutes
"""

import sys

from benchmarks.studies import haep, medtoc, mizumoto

if __name__ == "__main__":
    mizumoto.run(int(sys.argv[1]) if len(sys.argv) > 1 else 200)
    medtoc.run()
    haep.run()
