#!/usr/bin/env bash
# The tests that need no terminal, on conda-forge's Windows Python under Wine. Needs micromamba, wine64 and iproute2.
# Arguments go to pytest. All that it fetches is kept in .venv/platforms/windows; remove that to start afresh.
set -euo pipefail
cd "$(dirname "$0")/../.."
kept=$PWD/.venv/platforms/windows
for program in micromamba wine ip; do
    command -v $program >/dev/null || { echo "$0 needs $program" >&2; exit 1; }
done

if [ ! -d "$kept/python" ]; then
    micromamba create --yes --quiet --prefix "$kept/python" --platform win-64 --override-channels -c conda-forge python=3.12
fi
rm -f "$kept/python/DLLs/_wmi.pyd"  # Wine 8 can't run it, and Python does without
# pip goes by this machine's markers, and so misses colorama, which pytest needs on Windows.
tests/platforms/install.sh "$kept/site" --python-version 3.12 --platform win_amd64 \
    adif-io cabrillo colorama hypothesis odfpy pyte pytest pytest-timeout pytest-xdist xlwt
rm -r "$kept"/site/python_calamine*  # Wine 8 can't load it

export WINEPREFIX=$kept/prefix WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
export WINEPATH="Z:$kept/python/Library/bin" PYTHONPATH="Z:$kept/site" PYTHONPYCACHEPREFIX="Z:$kept/compiled"
unset DISPLAY GRIDHOP_NO_SKIPS
# Wine 8 can't draw the screen, and lacks the call with which test_project.py copies the source.
left_out=(tests/tui/terminal tests/durability/test_rough_terminals.py tests/test_project.py)
as_root=()
[ "$(id -u)" = 0 ] || as_root=(--map-root-user)
# With only a loopback of its own. The pipes keep Wine off this terminal.
true | unshare "${as_root[@]}" --net bash -c \
    'ip link set lo up; trap "wineserver --kill" EXIT; wine "$@"' wine "$kept/python/python.exe" \
    -m pytest -q -n "$(nproc)" --dist worksteal -p no:cacheprovider "${left_out[@]/#/--ignore=}" "$@" 2>&1 | cat
