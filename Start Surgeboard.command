#!/bin/sh
cd "$(dirname "$0")" || exit 1
# The python3 that comes with macOS is too old, so look for one that will do.
for python in python3 python3.13 python3.12 python3.11 /usr/local/bin/python3 /opt/homebrew/bin/python3; do
  if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
    exec "$python" run.py "$@"
  fi
done
echo "Surgeboard needs Python 3.11 or later, from python.org."
exit 1
