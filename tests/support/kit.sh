# shellcheck shell=sh
# For test scripts that act as a plugin's author does. It enters a scratch directory, where `cc`,
# `pkg-config` and `sparseplan` are those of the build, or of the installation being checked.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit 99

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# The build's flags come along, as a library with a sanitizer needs one in the program too.
cc() {
    # shellcheck disable=SC2086 # each holds several words
    command $CC $CFLAGS -Wall -Wextra -Werror "$@"
}

sparseplan() {
    "$SPARSEPLAN" "$@"
}

# Has pkg-config describe the build tree, with the headers below $1, and any examples in $2.
use_headers() {
    cat >sparseplan.pc <<END
examplesdir=${2:-$SPARSEPLAN_SOURCE/examples}
Name: sparseplan
Description: not installed
Version: 1
Cflags: -I$1
Libs: -L$SPARSEPLAN_PLUGIN_PATH -Wl,-rpath,$SPARSEPLAN_PLUGIN_PATH -lsparseplan
END
    export PKG_CONFIG_PATH="$scratch"
}

# Builds an example with the line that its first comment gives.
build_example() {
    cp "$(pkg-config --variable=examplesdir sparseplan)/$1.c" .
    eval "$(sed -n 's/^ \*  *\(cc .*\)/\1/p' "$1.c")"
}

# Plans from the config on standard input, and compares the cost with $1 to within 0.1%.
expect_cost() {
    cat >config.yaml
    sparseplan plan config.yaml --format json --set planner.time_limit=600 >answer.json
    sed 's/.*"cost": *\([^,]*\),.*/\1/' answer.json |
        awk -v cost="$1" '{ exit !($1 > 0.999 * cost && $1 < 1.001 * cost) }' ||
        fail "the cost should be $1: $(cat answer.json)"
}

# Builds the four examples, and holds them to answers that are known in closed form.
try_examples() {
    for example in diff_drive pillar plain_astar; do
        build_example $example
        sparseplan check-plugin ./$example.so
    done

    # A quarter turn, three metres and a quarter turn: 3 + 0.5 pi.
    expect_cost 4.5708 <<END
model: {plugin: ./diff_drive.so, turn_cost: 0.5}
sensor: {plugin: line_intersection}
start: [0, 0, 0]
goal: [0, 3, 0]
END
    # Two tangents and the arc between them: 2 sqrt(3) + pi / 3.
    expect_cost 4.5113 <<END
model: {plugin: holonomic2d}
searcher: {plugin: ./plain_astar.so}
sensor: {plugin: ./pillar.so, radius: 1}
start: [-2, 0]
goal: [2, 0]
END
    # Under the box, 2 + 2 sqrt(17), and then over it, 2 + 2 * 5.
    build_example embed
    costs=$(./embed | cut -d : -f 1 | xargs)
    [ "$costs" = 'cost 10.246 cost 12.000' ] || fail "embed printed $costs"
}
