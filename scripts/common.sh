# shellcheck shell=bash
# What the scripts share: installing packages, and building. All of it writes to standard error.

root=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build

libraries=(libcli11-dev libeigen3-dev libfmt-dev libhdf5-dev libhwy-dev libkissfft-dev libspectra-dev
  libtbb-dev libtomlplusplus-dev nlohmann-json3-dev zlib1g-dev)
build_packages=(g++ cmake ninja-build "${libraries[@]}")
optional_packages=(libopenmpi-dev openmpi-bin python3-dev python3-venv)
command -v gnuplot >/dev/null || optional_packages+=(gnuplot-nox)

# Prints those of the packages that are not installed. Away from Debian, CMake says what is missing.
missing_packages() {
  command -v dpkg-query >/dev/null || return 0
  local installed package
  installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep --quiet --line-regexp --fixed-strings "installed $package" <<<"$installed" || echo "$package"
  done
}

may_install() {
  ((EUID == 0)) && return 0
  command -v sudo >/dev/null || return 1
  sudo --non-interactive true 2>/dev/null || { [[ -t 0 && -t 2 ]] && sudo --validate; }
}

# Fails, after printing the command to run, if any package is missing and cannot be installed.
install_packages() {
  local missing as_root=()
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  if may_install; then
    echo "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq || echo "Going on with the package lists that are here."
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -qq --yes --no-install-recommends "${missing[@]}" </dev/null >/dev/null && return 0
  fi
  echo "Packages are missing. Install them with:"
  echo "  sudo apt-get install ${missing[*]}"
  return 1
} >&2

# The optional packages are asked for once, and the program is built whether or not they come.
install_for_program() {
  if [[ -n $(missing_packages "${build_packages[@]}") ]]; then
    install_packages "${build_packages[@]}" "${optional_packages[@]}"
  elif [[ ! -e $build/CMakeCache.txt ]]; then
    install_packages "${optional_packages[@]}" || echo "They are optional, so the build goes on." >&2
  fi
}

# Makes $venv, with the Python packages that the tests, the linters and the wheel need.
venv=$build/venv
has_python_tools() { cmp --silent "$root/python/requirements.txt" "$venv/requirements.txt"; }
install_python_tools() {
  install_packages python3-dev python3-venv
  has_python_tools && return 0
  echo "Installing Python's tools in $venv"
  # The system's own Python is the one whose headers have just been installed.
  "$(PATH=/usr/bin:$PATH command -v python3)" -m venv "$venv"
  "$venv/bin/pip" install --quiet --no-compile --requirement "$root/python/requirements.txt"
  cp "$root/python/requirements.txt" "$venv"
} >&2

# private_apt FOLDER ARGUMENT... is apt-get with lists and downloads of its own, which needs no root.
private_apt() {
  local state=$1
  shift
  mkdir -p "$state"/{lists,archives}/partial
  : >"$state/status"
  apt-get -qq -o Debug::NoLocking=1 -o Dir::State="$state" -o Dir::State::status="$state/status" \
    -o Dir::Cache="$state" -o APT::Sandbox::User="$(id --user --name)" "$@"
}

# Shows a command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || { echo "$output" >&2 && return 1; }
}

# build_target TARGET [CMAKE_OPTION...]. Several at once, as in a job array, take turns.
build_target() (
  local target=$1
  shift
  mkdir -p "$build"
  exec 9>"$build/.lock"
  flock 9 || true
  if (($# > 0)) || [[ ! -e $build/cmake_install.cmake ]]; then
    [[ -e $build/CMakeCache.txt ]] || set -- -G Ninja "$@"
    quietly cmake -S "$root" -B "$build" "$@" || return
  fi
  if [[ $target == eastsim && -x $build/eastsim ]]; then
    quietly cmake --build "$build" --target "$target"
  else
    echo "Building in $build, which takes a few minutes the first time."
    cmake --build "$build" --parallel "$(nproc)" --target "$target"
  fi
) >&2
