# Usage: awk -f amalgamate.awk FILE...
# Prints the files as one, each after the project's headers that it includes.
# With -v public=0 the headers of include/ are left out, for a source that includes "hycert.h".

function copy(path,    line, status, word, count, kept, i) {
    if (path in copied) return
    copied[path] = 1
    while ((status = (getline line < path)) > 0) {
        if (line !~ /^#include "/) {
            kept[++count] = line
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
    for (i = 1; i <= count; i++) print kept[i]
}

BEGIN {
    for (i = 1; i < ARGC; i++) copy(ARGV[i])
}
