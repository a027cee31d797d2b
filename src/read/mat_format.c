#include "read/mat_format.h"

#include "io/words.h"
#include "mat/file.h"

#include <string.h>

// What the file is, if it is a relative of level 5; or NULL.
static const char *format_relative(hc_text text) {
    if (hc_mat_has_header(text)) {
        return hc_mat_is_level_5(text) ? NULL : "a v7.3 MAT file (HDF5)";
    }
    if (hc_text_starts_with(text, "\x89HDF") || hc_text_starts_with(text, "MATLAB 7.3")) {
        return "an HDF5 file, as -v7.3 and -hdf5 write";
    }
    if (hc_text_starts_with(text, "# Created by Octave") ||
        hc_text_starts_with(text, "Octave-1-")) {
        return "in Octave's own format";
    }
    return hc_text_starts_with(text, "MATLAB ") ? "a MAT file that is damaged or cut short" : NULL;
}

// An .npz file is a zip archive.
static bool format_is_numpy(hc_text text) {
    return hc_text_starts_with(text, "PK\3\4") || hc_text_starts_with(text, "\x93NUMPY");
}

// A name alone counts only for a file that cannot be JSON, such as a MAT file of level 4.
bool hc_is_meant_as_mat(const char *name, hc_text text) {
    const char *ending = strrchr(name, '.');
    return hc_mat_has_header(text) || format_relative(text) || format_is_numpy(text) ||
           (ending && hc_words_match(ending, ".mat") && !hc_text_starts_with(text, "{"));
}

bool hc_check_mat_format(hc_document *document) {
    if (format_is_numpy(document->text)) {
        const bool many = hc_text_starts_with(document->text, "PK");
        return HC_JSON_FAIL(
            document, NULL, "this is %s; save it with scipy.io.savemat('model.mat', %s)",
            many ? "a zip archive, such as NumPy's .npz" : "an array in NumPy's format",
            many ? "dict(numpy.load('model.npz'))" : "{'A': numpy.load('A.npy')}");
    }
    const char *other = format_relative(document->text);
    return (!other && hc_mat_has_header(document->text)) ||
           HC_JSON_FAIL(document, NULL,
                        "this is %s; save the matrices, and 'Ts' if there is one, with "
                        "save('model.mat', 'A', 'B', 'C', 'D', '-v7')",
                        other ? other : "not a MAT file of level 5");
}
