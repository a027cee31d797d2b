#include "base/text.h"

#include <stdarg.h>
#include <stdbool.h>
#include <string.h>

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
    for (size_t length = strlen(piece); length < width; length++) {
        write_byte(writer, ' ');
    }
    for (; *piece; piece++) {
        write_byte(writer, *piece);
    }
}

static const char *spell_integer(char buffer[NUMBER_BYTES], size_t magnitude, bool negative) {
    char *first = buffer + NUMBER_BYTES;
    *--first = '\0';
    do {
        *--first = (char)('0' + magnitude % 10);
        magnitude /= 10;
    } while (magnitude > 0);
    if (negative) {
        *--first = '-';
    }
    return first;
}

static void append_list(char *text, size_t capacity, const char *format, va_list arguments) {
    text_writer writer = {.length = strlen(text), .capacity = capacity};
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
        const char *piece = "%";
        if (*format == 's') {
            piece = va_arg(arguments, const char *);
        } else if (*format == 'u') {
            piece = spell_integer(buffer, va_arg(arguments, unsigned), false);
        } else if (*format == 'd') {
            int value = va_arg(arguments, int);
            piece = spell_integer(buffer, value < 0 ? 0 - (size_t)value : (size_t)value, value < 0);
        } else if (*format == 'z') {
            format++;
            piece = spell_integer(buffer, va_arg(arguments, size_t), false);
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
    if (diagnostic) {
        diagnostic->needed_bytes = 0;
        diagnostic->message[0] = '\0';
        va_list arguments;
        va_start(arguments, format);
        append_list(diagnostic->message, sizeof diagnostic->message, format, arguments);
        va_end(arguments);
    }
    return error;
}
