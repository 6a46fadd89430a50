# shellcheck shell=sh
# For pages that ask their reader to edit rover.c, a copy of the example model.

# Puts the function in the file $1 in place of its namesake in rover.c.
replace_function() {
    awk -v block="$1" -v head="$(sed 's/(.*/(/; q' "$1")" '
        index($0, head) == 1 { found = inside = 1; while ((getline line <block) > 0) print line }
        !inside { print }
        /^}/ { inside = 0 }
        END { exit !found }' rover.c >edited.c
    mv -f edited.c rover.c
}
