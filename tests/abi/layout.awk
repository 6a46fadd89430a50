# From preprocessed headers, writes a program that prints each member's offset, each constant's
# value and each fixed struct's size. It compiles only if every member and function keeps its type.

/^# [0-9]+ "/ { ours = $3 ~ /sparseplan\/[a-z_]+\.h"$/ && $3 ~ /v1/; next }
ours { text = text " " $0 }

# The name that a declaration declares.
function declared(declaration) {
    if (match(declaration, /\(\*[a-z_]+\)/)) {
        return substr(declaration, RSTART + 2, RLENGTH - 3)
    }
    sub(/\[.*/, "", declaration)
    match(declaration, /[a-z_]+$/)
    return substr(declaration, RSTART)
}

function member(declaration, name) {
    name = declared(declaration)
    if (!members++) {
        grows = name == "size" || name == "plugin" || type ~ /^spl_(result|world_info)$/
    }
    printf "{ %s; (void)sizeof(&%s == &((%s *)0)->%s); }\n", declaration, name, type, name
    printf "printf(\"%s.%s %%zu\\n\", offsetof(%s, %s));\n", type, name, type, name
}

function constants(statement, name) {
    while (match(statement, /SPL_[A-Z_]+ =/)) {
        name = substr(statement, RSTART, RLENGTH - 2)
        printf "printf(\"%s %%d\\n\", %s);\n", name, name
        statement = substr(statement, RSTART + RLENGTH)
    }
}

END {
    print "#include <stdio.h>\nint main(void) {"
    constants("SPL_MODEL_ABI = SPL_SEARCHER_ABI = SPL_SENSOR_ABI =")
    gsub(/ +/, " ", text)
    count = split(text, statements, ";")
    for (i = 1; i <= count; i++) {
        statement = statements[i]
        if (match(statement, /struct spl_[a-z_]+ [{]/)) {
            type = substr(statement, RSTART + 7, RLENGTH - 9)
            members = 0
            member(substr(statement, RSTART + RLENGTH))
        } else if (type && statement ~ /^ ?[}]/) {
            if (!grows) {
                printf "printf(\"%s %%zu\\n\", sizeof(%s));\n", type, type
            }
            type = ""
        } else if (type) {
            member(statement)
        } else if (statement ~ /^ ?extern /) {
            print statement ";"
        } else {
            constants(statement)
        }
    }
    print "return 0;\n}"
}
