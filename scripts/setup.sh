# shellcheck shell=bash
# Functions shared by the scripts. Each `need_` function makes sure of one tool: as root on
# Debian or Ubuntu it installs what is missing, and elsewhere it says what to install.

repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

say() {
    printf '==> %s\n' "$*" >&2
}

die() {
    printf 'error: %s\n' "$1" >&2
    shift
    [[ $# -eq 0 ]] || printf '  %s\n' "$@" >&2
    exit 1
}

has() {
    command -v "$1" >/dev/null
}

can_install() {
    [[ $EUID -eq 0 ]] && has apt-get
}

apt_install() {
    say "Installing with apt-get: $*"
    apt-get update -qq >&2
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2
}

# usage: provide WHAT MACOS_COMMAND DEBIAN_PACKAGE...
provide() {
    local what=$1 on_macos=$2
    shift 2
    can_install || die "$what is missing. Install it, then run this again." \
        "Debian: sudo apt-get install $*" \
        "macOS:  $on_macos"
    apt_install "$@"
}

# Selects a toolchain that can build both the server and the browser's half.
need_rust() {
    local toolchain
    has cc || provide "A C compiler" "xcode-select --install" build-essential
    has cargo || PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
    toolchain=$("$repository/scripts/wasm-toolchain")
    [[ -z $toolchain ]] || export RUSTUP_TOOLCHAIN=$toolchain
}

# Has Leptos box its views, which shortens builds that are not for release.
erase_components() {
    export RUSTFLAGS="${RUSTFLAGS:+$RUSTFLAGS }--cfg=erase_components"
}

need_rust_linters() {
    cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1 && return
    say "Adding rustfmt and clippy"
    rustup component add rustfmt clippy ||
        die "rustfmt or clippy is missing. Install both, then run this again." \
            "rustup component add rustfmt clippy"
}

need_shellcheck() {
    has shellcheck || provide ShellCheck "brew install shellcheck" shellcheck
}

need_node_packages() {
    local lockfile=$repository/end2end/package-lock.json
    local installed=$repository/end2end/node_modules/.installed-lockfile
    has npm || provide "Node.js with npm" "brew install node" nodejs npm
    node -e 'process.exit(parseInt(process.versions.node) >= 20 ? 0 : 1)' ||
        die "Node.js 20 or later is needed, and this is $(node --version)." \
            "Install it from https://nodejs.org, then run this again."
    cmp -s "$lockfile" "$installed" && return
    say "Installing the npm packages of end2end/"
    (cd "$repository/end2end" && npm ci --ignore-scripts)
    cp "$lockfile" "$installed"
}

# The real clerk-js, for the stand-in to serve. Only its own tarball is fetched: the script needs
# none of the package's dependencies, which are large. Call need_node_packages first.
need_clerk_js() {
    local version=6.47.0
    local integrity=XAN7ELvWipkb1q4nTyQs9E7RkRC3xt8+vLnmwsbmjPZkXx7ao3aMKgDGlvs4Gh1K9VJ2cePVAdfMS5FSuTPbLw==
    local folder=$repository/end2end/.clerk-js tarball
    grep -qsxF "$integrity" "$folder/integrity" && return
    say "Fetching @clerk/clerk-js $version"
    rm -rf "$folder"
    mkdir -p "$folder"
    tarball=$folder/$(cd "$folder" && npm pack --silent --ignore-scripts "@clerk/clerk-js@$version")
    [[ $(node -p 'crypto.createHash("sha512").update(fs.readFileSync(0)).digest("base64")' <"$tarball") == "$integrity" ]] ||
        die "@clerk/clerk-js $version does not have the SHA-512 in scripts/setup.sh."
    tar -xzf "$tarball" -C "$folder" --strip-components 1 package/dist
    rm "$tarball"
    echo "$integrity" >"$folder/integrity"
}

find_chromium() {
    local candidate
    for candidate in "${CHROMIUM:-chromium}" chromium-browser google-chrome \
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
        command -v "$candidate" && return
    done
    return 1
}

need_chromium() {
    find_chromium >/dev/null || provide Chromium "brew install --cask google-chrome" chromium
    CHROMIUM=$(find_chromium)
    export CHROMIUM
}

# Debian keeps nginx off an ordinary user's PATH. OpenSSL makes its test certificate.
need_nginx() {
    has nginx || PATH=$PATH:/usr/sbin
    has nginx || provide nginx "brew install nginx" nginx-light
    has openssl || provide OpenSSL "brew install openssl" openssl
}

# Debian keeps the server's programs off PATH.
find_postgres() {
    local initdb
    for initdb in "$(command -v initdb)" /usr/lib/postgresql/*/bin/initdb; do
        [[ -x $initdb ]] && dirname "$initdb" && return
    done
    return 1
}

need_postgres() {
    find_postgres >/dev/null || provide "The PostgreSQL server" "brew install postgresql" postgresql
}

# Debian keeps PgBouncer off an ordinary user's PATH. OpenSSL makes its test certificate.
need_pgbouncer() {
    has pgbouncer || PATH=$PATH:/usr/sbin
    has pgbouncer || provide PgBouncer "brew install pgbouncer" pgbouncer
    has openssl || provide OpenSSL "brew install openssl" openssl
}

# Makes the virtual environment whose programs are in $python_programs.
need_python_packages() {
    local requirements=$repository/bench/requirements.txt environment=$repository/bench/.venv
    python_programs=$environment/bin
    cmp -s "$requirements" "$environment/installed.txt" && return
    python3 -c 'import ensurepip' 2>/dev/null ||
        provide "Python with venv" "brew install python" python3 python3-venv
    python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
        die "Python 3.11 or later is needed, and this is $(python3 --version)."
    say "Installing the Python packages of bench/"
    python3 -m venv --clear "$environment"
    "$python_programs/pip" install --quiet --disable-pip-version-check -r "$requirements" >&2
    cp "$requirements" "$environment/installed.txt"
}
