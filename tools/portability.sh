#!/usr/bin/env bash
# The aarch64 half of `make portability`: cross-builds the kernel, and solves graphs under qemu.
# Each answer must be, byte for byte, that of this machine's kernel. Arguments: the graphs.
set -euo pipefail
here="$PWD/build/aarch64" native="$PWD/.venv/bin/python"
root="$here/root"

if [ ! -e "$root/usr/bin/python3" ]; then  # Debian's Python for arm64, unpacked and not installed
  mkdir -p "$here"/apt/{lists,archives}/partial "$root" && touch "$here/apt/status"
  apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1
    -o Dir::State="$here/apt" -o Dir::State::status="$here/apt/status" -o Dir::Cache="$here/apt"
    -o APT::Sandbox::User="$(id -un)")
  "${apt[@]}" update
  "${apt[@]}" install --download-only --no-install-recommends python3 libpython3-dev libstdc++6
  for package in "$here"/apt/archives/*.deb; do dpkg -x "$package" "$root"; done
fi
printf '#!/bin/sh\nexec qemu-aarch64 -L "%s" "%s/usr/bin/python3" "$@"\n' "$root" "$root" > "$here/python"
chmod +x "$here/python"

PYTHONPATH="$("$native" -c 'import site; print(site.getsitepackages()[0])')" \
  cmake -S . -B "$here/kernel" -G Ninja --log-level=WARNING -DPython_EXECUTABLE="$here/python" \
  -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -DCMAKE_CXX_FLAGS="-idirafter $root/usr/include" \
  -DACSEP_VARIANTS=portable -DACSEP_WERROR=ON
cmake --build "$here/kernel"
rm -rf "$here/tree" && mkdir "$here/tree" && cp -r acsep "$here/tree" && rm -f "$here"/tree/acsep/kernel/*.so
cmake --install "$here/kernel" --prefix "$here/tree" > /dev/null

emulated() { (cd "$here/tree" && "$here/python" -m acsep "$@"); }
emulated --version | grep 'kernel portable'
for graph in "$@"; do
  emulated < "$graph" | cmp - <("$native" solver.py < "$graph")
done
echo "aarch64: $# graphs solved, with the same bytes as here"
