# What tests/packages and tests/consumers share. They source it from the repository's root, and $log holds the last command's output.
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_CLI_UI_LANGUAGE=en MSBUILDTERMINALLOGGER=off
version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' Directory.Build.props)

step() { echo "packages: $1"; }
fail() { cat "$log" >&2; echo "packages: FAILED: $1" >&2; exit 1; }
run() { "$@" >"$log" 2>&1 || fail "$*"; }
refused() { ! "$@" >"$log" 2>&1 || fail "$* should have failed"; }
says() { grep -qE -- "$1" "$log" || fail "expected $1"; }
never_says() { ! grep -qE -- "$1" "$log" || fail "did not expect $1"; }
build_cleanly() { run dotnet build "$@"; never_says ': warning '; }
is_tiff() { [[ $(head -c 2 "$1") == II && $(wc -c <"$1") -gt $2 ]] || fail "$1 is not a whole TIFF"; }
