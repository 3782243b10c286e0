# shellcheck shell=bash
# Shared by the scripts of this folder, which all work from the project's root.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 1

# Installs those of the named Debian packages that are missing.
install_packages() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian or Ubuntu. Make sure that the equivalents of these are installed: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        if [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
            missing+=("$package")
        fi
    done
    if ((${#missing[@]} == 0)); then
        return
    fi
    if ((EUID != 0)); then
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

install_build_packages() {
    install_packages g++ cmake ninja-build pkg-config libgdal-dev libgeos-dev libproj-dev libtbb-dev libhwy-dev \
        libfmt-dev libcli11-dev libtomlplusplus-dev nlohmann-json3-dev libxxhash-dev libeigen3-dev \
        libkainjow-mustache-dev libjs-leaflet libcairo2-dev libpng-dev fonts-dejavu-core libxlsxwriter-dev \
        libpango1.0-dev fonts-open-sans \
        libcurl4-openssl-dev libpq-dev libsqlite3-dev libflatbuffers-dev libgtest-dev libgmock-dev python3 \
        libmicrohttpd-dev
}

# The tests start their own browser, database and cluster, on loopback.
install_test_packages() {
    install_packages chromium postgresql-postgis slurmctld slurmd slurm-client munge hostname util-linux mount \
        poppler-utils gdal-bin \
        qgis python3-qgis python3-geopandas python3-matplotlib python3-gdal
}

# Builds the program and its tests in a folder. Further arguments go to CMake.
build_in() {
    cmake -S . -B "$1" -G Ninja --log-level=WARNING "${@:2}" >&2
    cmake --build "$1" --parallel "$(nproc)" >&2
}

# Runs the tests of a build folder in parallel, and says why any were skipped. Further arguments go to CTest, or to
# the test program alone if the first is one of GoogleTest's.
run_tests() {
    if [[ ${2:-} == --gtest_* ]]; then
        "$1/sitehazard-tests" --gtest_brief=1 "${@:2}"
        return
    fi
    local status=0
    ctest --test-dir "$1" --parallel "$(nproc)" --output-on-failure --no-tests=error --timeout 3600 "${@:2}" || status=$?
    sed -n '/^SKIPPED: /p' "$1/Testing/Temporary/LastTest.log" | sort | uniq -c
    return "$status"
}
