#include "base/text.h"

#include <float.h>
#include <stdarg.h>
#include <stdbool.h>

hc_error hc_fail_silently(hc_diagnostic *diagnostic, hc_error error) {
    if (diagnostic) {
        diagnostic->needed_bytes = 0;
        diagnostic->message[0] = '\0';
    }
    return error;
}

#if HC_MESSAGES

enum {
    NUMBER_BYTES = 24
};

typedef struct text_writer {
    char *text;
    size_t length, capacity;
    bool full;
} text_writer;

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0U) == 0x80U;
}

static void write_byte(text_writer *writer, char byte) {
    if (writer->full) {
        return;
    }
    if (writer->length + 1 < writer->capacity) {
        writer->text[writer->length++] = byte;
    } else {
        writer->full = true;
        while (writer->length > 0 && continues_character(byte)) {
            byte = writer->text[--writer->length];
        }
    }
    writer->text[writer->length] = '\0';
}

static void write_padded(text_writer *writer, const char *piece, size_t width) {
    for (size_t length = hc_text_length(piece, width); length < width; length++) {
        write_byte(writer, ' ');
    }
    for (; *piece; piece++) {
        write_byte(writer, *piece);
    }
}

// Numbers are spelled backwards: these write just before `end`, and return where they began.
static char *spell_digits(char *end, size_t magnitude, int least_digits) {
    for (; magnitude > 0 || least_digits > 0; magnitude /= 10, least_digits--) {
        *--end = (char)('0' + magnitude % 10);
    }
    return end;
}

static const char *spell_integer(char *end, size_t magnitude, bool negative) {
    char *first = spell_digits(end, magnitude, 1);
    if (negative) {
        *--first = '-';
    }
    return first;
}

static const char *spell_real(char *end, double value) {
    double size = value < 0 ? -value : value;
    if (!(size <= DBL_MAX)) {
        if (size > DBL_MAX) {
            return value < 0 ? "-inf" : "inf";
        }
        return "nan";
    }
    int exponent = 0;
    for (; size > 0 && size < 1; exponent--) {
        size *= 10;
    }
    for (; size >= 9.9995; exponent++) {
        size /= 10;
    }
    size_t digits = (size_t)(1000 * size + 0.5); // NOLINT(bugprone-incorrect-roundings): size >= 0
    end = spell_digits(end, (size_t)(exponent < 0 ? -exponent : exponent), 2);
    *--end = exponent < 0 ? '-' : '+';
    *--end = 'e';
    end = spell_digits(end, digits % 1000, 3);
    *--end = '.';
    return spell_integer(end, digits / 1000, value < 0);
}

static void append_list(char *text, size_t capacity, const char *format, va_list arguments) {
    text_writer writer = {.length = hc_text_length(text, capacity), .capacity = capacity};
    writer.text = text;
    for (; *format; format++) {
        if (*format != '%') {
            write_byte(&writer, *format);
            continue;
        }
        size_t width = 0;
        for (format++; *format >= '0' && *format <= '9'; format++) {
            width = 10 * width + (size_t)(*format - '0');
        }
        char buffer[NUMBER_BYTES];
        char *end = &buffer[NUMBER_BYTES - 1];
        *end = '\0';
        const char *piece = "%";
        if (*format == 's') {
            piece = va_arg(arguments, const char *);
        } else if (*format == 'u') {
            piece = spell_integer(end, va_arg(arguments, unsigned), false);
        } else if (*format == 'd') {
            int value = va_arg(arguments, int);
            piece = spell_integer(end, value < 0 ? 0 - (size_t)value : (size_t)value, value < 0);
        } else if (*format == 'e') {
            piece = spell_real(end, va_arg(arguments, double));
        } else if (*format == 'z') {
            format++;
            piece = spell_integer(end, va_arg(arguments, size_t), false);
        }
        write_padded(&writer, piece, width);
    }
}

void hc_append(char *text, size_t capacity, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append_list(text, capacity, format, arguments);
    va_end(arguments);
}

hc_error hc_fail(hc_diagnostic *diagnostic, hc_error error, const char *format, ...) {
    hc_fail_silently(diagnostic, error);
    if (diagnostic) {
        va_list arguments;
        va_start(arguments, format);
        append_list(diagnostic->message, sizeof diagnostic->message, format, arguments);
        va_end(arguments);
    }
    return error;
}

#endif
