# Usage: awk -f amalgamate.awk FILE...
# Prints the files as one, each after the project's headers that it includes.
# With -v public=0 the headers of include/ are left out, for a source that includes "hycert.h". The
# functions of the other headers then become static, which lets the compiler save flash.

function copy(path,    line, status, word, count, kept, i) {
    if (path in copied) return
    copied[path] = 1
    while ((status = (getline line < path)) > 0) {
        if (line !~ /^#include "/) {
            kept[++count] = path ~ /^src\/.*\.h$/ && (function_name(line) in defined) ? "static " line : line
        } else if (split(line, word, "\"") && word[2] !~ /^hycert\//) {
            copy("src/" word[2])
        } else if (public) {
            copy("include/" word[2])
        }
    }
    close(path)
    if (status < 0) {
        print "amalgamate.awk: cannot read " path > "/dev/stderr"
        exit 1
    }
    print "\n// ---- " path " ----"
    for (i = 1; i <= count; i++) {
        print kept[i]
        if (!public) note_strings(kept[i])
    }
}

# The external function that a line starts to declare or define, or "".
function function_name(line) {
    if (line ~ /^(static|typedef|extern) / || !match(line, /^[a-z][a-z0-9_ *]*hc_[a-z0-9_]*\(/)) {
        return ""
    }
    line = substr(line, 1, RLENGTH - 1)
    sub(/.*[ *]/, "", line)
    return line
}

# A static function must be defined, so one that a switch can leave out stays external.
function note_definitions(path,    line, depth) {
    while ((getline line < path) > 0) {
        depth += (line ~ /^#if/) - (line ~ /^#endif/)
        if (depth == 0 && function_name(line) != "") defined[function_name(line)] = 1
    }
    close(path)
}

# Lists the line's strings. One that ends its line is kept in `pending`, since the next may go on.
function note_strings(line,    token) {
    if (line !~ /^ *"/) end_string()
    if (line ~ /^#(error|pragma)/) return
    while (match(line, /"([^"\\]|\\.)*"|'([^'\\]|\\.)+'|\/\/.*/)) {
        token = substr(line, RSTART, RLENGTH)
        line = substr(line, RSTART + RLENGTH)
        if (token ~ /^"/) pending = pending token
        if (line != "") end_string()
    }
}

function end_string() {
    if (pending != "" && !uses[pending]++) strings[++string_count] = pending
    pending = ""
}

# GCC keeps a string in the section of the first function that it emits with it, so a second user
# would link all of that function's strings. Each gets a function of its own, emitted first.
function print_strings(    i) {
    print "\n#if defined(__GNUC__) && !defined(__clang__) && HC_MESSAGES"
    print "#define HC_OWN_SECTION(number, text) \\"
    print "    __attribute__((used, no_reorder)) static const char *hc_text_##number(void) { return text; }"
    for (i = 1; i <= string_count; i++) print "HC_OWN_SECTION(" i ", " strings[i] ")"
    print "#endif"
}

BEGIN {
    for (i = 1; !public && i < ARGC; i++) note_definitions(ARGV[i])
    for (i = 1; i < ARGC; i++) copy(ARGV[i])
    if (string_count) print_strings()
}
