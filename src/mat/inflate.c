#include "mat/inflate.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum {
    INFLATE_LONGEST_CODE = 15,
    INFLATE_END_OF_BLOCK = 256,
    INFLATE_LITERAL_SYMBOLS = 288, // the last two have a fixed code, but no meaning
    INFLATE_DISTANCE_SYMBOLS = 32, // likewise
    INFLATE_LENGTH_SYMBOLS = 19,
    INFLATE_ADLER_MODULUS = 65521
};

// Once `result` is not HC_INFLATE_DONE it stays, and every loop ends.
typedef struct inflater {
    const unsigned char *input, *input_end;
    uint32_t bits; // taken from the input and not yet used, the next one lowest
    uint32_t bit_count;
    unsigned char *output;
    size_t written, capacity;
    hc_inflate_result result;
} inflater;

// A canonical Huffman code. Padded to 15 bits, the codes of length n fill the range from
// bounds[n - 1] to bounds[n], in the order of their symbols.
typedef struct inflate_code {
    uint32_t bounds[INFLATE_LONGEST_CODE + 1];
    uint16_t starts[INFLATE_LONGEST_CODE + 1]; // the first place in `symbols` of each length
    uint16_t symbols[INFLATE_LITERAL_SYMBOLS];
} inflate_code;

static bool inflate_require(inflater *stream, bool holds, hc_inflate_result otherwise) {
    if (!holds && stream->result == HC_INFLATE_DONE) {
        stream->result = otherwise;
    }
    return stream->result == HC_INFLATE_DONE;
}

static bool inflate_check(inflater *stream, bool holds) {
    return inflate_require(stream, holds, HC_INFLATE_DAMAGED);
}

// The next `count` <= 16 bits, as a number that starts with its lowest bit.
static inline uint32_t inflate_bits(inflater *stream, uint32_t count) {
    while (stream->bit_count < count) {
        if (stream->input == stream->input_end) {
            inflate_check(stream, false);
            return 0;
        }
        stream->bits |= (uint32_t)*stream->input++ << stream->bit_count;
        stream->bit_count += 8;
    }
    uint32_t value = stream->bits & ((1U << count) - 1);
    stream->bits >>= count;
    stream->bit_count -= count;
    return value;
}

static void inflate_put(inflater *stream, uint32_t byte) {
    if (inflate_require(stream, stream->written < stream->capacity, HC_INFLATE_FULL)) {
        stream->output[stream->written++] = (unsigned char)byte;
    }
}

// Too many short codes are an error at once; too few, when a missing code is met.
static bool inflate_build(inflater *stream, inflate_code *code, const uint8_t *lengths,
                          uint32_t count) {
    uint16_t next[INFLATE_LONGEST_CODE + 1] = {0};
    for (uint32_t symbol = 0; symbol < count; symbol++) {
        next[lengths[symbol]]++;
    }
    code->bounds[0] = 0;
    for (uint32_t n = 1, place = 0; n <= INFLATE_LONGEST_CODE; n++) {
        code->bounds[n] = code->bounds[n - 1] + ((uint32_t)next[n] << (INFLATE_LONGEST_CODE - n));
        code->starts[n] = (uint16_t)place;
        place += next[n];
        next[n] = code->starts[n];
    }
    for (uint32_t symbol = 0; symbol < count; symbol++) {
        if (lengths[symbol] > 0) {
            code->symbols[next[lengths[symbol]]++] = (uint16_t)symbol;
        }
    }
    return inflate_check(stream, code->bounds[INFLATE_LONGEST_CODE] <= 1U << INFLATE_LONGEST_CODE);
}

static uint32_t inflate_symbol(inflater *stream, const inflate_code *code) {
    uint32_t padded = 0;
    for (uint32_t n = 1; n <= INFLATE_LONGEST_CODE; n++) {
        uint32_t padding = INFLATE_LONGEST_CODE - n;
        padded |= inflate_bits(stream, 1) << padding;
        if (padded < code->bounds[n]) {
            return code->symbols[code->starts[n] + ((padded - code->bounds[n - 1]) >> padding)];
        }
    }
    inflate_check(stream, false);
    return 0;
}

// Lengths and distances are coded like floating-point numbers: the symbol holds an exponent and
// `precision` bits of the significand, and the bits after it hold the rest.
static uint32_t inflate_magnitude(inflater *stream, uint32_t symbol, uint32_t precision) {
    uint32_t group = 1U << precision;
    if (symbol < 2 * group) {
        return symbol;
    }
    uint32_t extra = symbol / group - 1;
    return ((group + symbol % group) << extra) + inflate_bits(stream, extra);
}

static void inflate_repeat(inflater *stream, uint32_t symbol, const inflate_code *distances) {
    uint32_t length = symbol == 28 ? 258 : 3 + inflate_magnitude(stream, symbol, 2);
    uint32_t distance_symbol = inflate_symbol(stream, distances);
    size_t distance = 1 + (size_t)inflate_magnitude(stream, distance_symbol, 1);
    inflate_check(stream, symbol <= 28 && distance_symbol < 30 && distance <= stream->written);
    for (; length > 0 && stream->result == HC_INFLATE_DONE; length--) {
        inflate_put(stream, stream->output[stream->written - distance]);
    }
}

// `lengths` holds those of the literals' codes, then those of the distances'.
static void inflate_coded_block(inflater *stream, const uint8_t *lengths, uint32_t literal_count,
                                uint32_t distance_count) {
    inflate_code literals;
    inflate_code distances;
    inflate_build(stream, &literals, lengths, literal_count);
    inflate_build(stream, &distances, lengths + literal_count, distance_count);
    while (stream->result == HC_INFLATE_DONE) {
        uint32_t symbol = inflate_symbol(stream, &literals);
        if (symbol == INFLATE_END_OF_BLOCK) {
            return;
        }
        if (symbol < INFLATE_END_OF_BLOCK) {
            inflate_put(stream, symbol);
        } else {
            inflate_repeat(stream, symbol - INFLATE_END_OF_BLOCK - 1, &distances);
        }
    }
}

static void inflate_stored_block(inflater *stream) {
    inflate_bits(stream, stream->bit_count);
    uint32_t length = inflate_bits(stream, 16);
    inflate_check(stream, inflate_bits(stream, 16) == (length ^ 0xFFFFU));
    for (; length > 0 && stream->result == HC_INFLATE_DONE; length--) {
        inflate_put(stream, inflate_bits(stream, 8));
    }
}

static void inflate_fixed_block(inflater *stream) {
    uint8_t lengths[INFLATE_LITERAL_SYMBOLS + INFLATE_DISTANCE_SYMBOLS];
    memset(lengths, 8, INFLATE_LITERAL_SYMBOLS);
    memset(lengths + 144, 9, INFLATE_END_OF_BLOCK - 144);
    memset(lengths + INFLATE_END_OF_BLOCK, 7, 24);
    memset(lengths + INFLATE_LITERAL_SYMBOLS, 5, INFLATE_DISTANCE_SYMBOLS);
    inflate_coded_block(stream, lengths, INFLATE_LITERAL_SYMBOLS, INFLATE_DISTANCE_SYMBOLS);
}

// Symbols below 16 are lengths; 16 repeats the last one, and 17 and 18 are runs of zeros.
static bool inflate_read_lengths(inflater *stream, const inflate_code *code, uint8_t *lengths,
                                 uint32_t count) {
    static const uint8_t run_bits[] = {2, 3, 7};
    static const uint8_t run_least[] = {3, 3, 11};
    for (uint32_t i = 0; i < count && stream->result == HC_INFLATE_DONE;) {
        uint32_t symbol = inflate_symbol(stream, code);
        if (symbol < 16) {
            lengths[i++] = (uint8_t)symbol;
            continue;
        }
        uint32_t run = run_least[symbol - 16] + inflate_bits(stream, run_bits[symbol - 16]);
        if (run > count - i || (symbol == 16 && i == 0)) {
            return inflate_check(stream, false);
        }
        memset(lengths + i, symbol == 16 ? lengths[i - 1] : 0, run);
        i += run;
    }
    return stream->result == HC_INFLATE_DONE;
}

static void inflate_dynamic_block(inflater *stream) {
    static const uint8_t order[INFLATE_LENGTH_SYMBOLS] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                                          11, 4,  12, 3, 13, 2, 14, 1, 15};
    uint8_t lengths[INFLATE_LITERAL_SYMBOLS + INFLATE_DISTANCE_SYMBOLS] = {0};
    uint32_t literal_count = 257 + inflate_bits(stream, 5);
    uint32_t distance_count = 1 + inflate_bits(stream, 5);
    for (uint32_t i = 0, count = 4 + inflate_bits(stream, 4); i < count; i++) {
        lengths[order[i]] = (uint8_t)inflate_bits(stream, 3);
    }
    inflate_code code;
    if (inflate_build(stream, &code, lengths, INFLATE_LENGTH_SYMBOLS) &&
        inflate_read_lengths(stream, &code, lengths, literal_count + distance_count)) {
        inflate_coded_block(stream, lengths, literal_count, distance_count);
    }
}

static uint32_t inflate_adler(const unsigned char *bytes, size_t count) {
    uint32_t sum = 1;
    uint32_t sum_of_sums = 0;
    for (size_t i = 0; i < count; i++) {
        sum += bytes[i];
        sum -= sum >= INFLATE_ADLER_MODULUS ? INFLATE_ADLER_MODULUS : 0;
        sum_of_sums += sum;
        sum_of_sums -= sum_of_sums >= INFLATE_ADLER_MODULUS ? INFLATE_ADLER_MODULUS : 0;
    }
    return sum_of_sums << 16U | sum;
}

static uint32_t inflate_big_endian(inflater *stream, uint32_t bytes) {
    uint32_t value = 0;
    while (bytes-- > 0) {
        value = value << 8U | inflate_bits(stream, 8);
    }
    return value;
}

hc_inflate_result hc_inflate(const unsigned char *input, size_t length, unsigned char *output,
                             size_t capacity, size_t *written) {
    inflater stream = {.input = input, .input_end = input + length, .capacity = capacity};
    stream.output = output;
    // Method 8, a window of at most 32 KiB, and no preset dictionary.
    uint32_t header = inflate_big_endian(&stream, 2);
    inflate_check(&stream, header % 31 == 0 && (header & 0x8F20U) == 0x0800U);
    for (bool last = false; !last && stream.result == HC_INFLATE_DONE;) {
        last = inflate_bits(&stream, 1);
        uint32_t kind = inflate_bits(&stream, 2);
        if (kind == 0) {
            inflate_stored_block(&stream);
        } else if (kind == 1) {
            inflate_fixed_block(&stream);
        } else if (inflate_check(&stream, kind == 2)) {
            inflate_dynamic_block(&stream);
        }
        inflate_require(&stream, stream.input < stream.input_end, HC_INFLATE_UNFINISHED);
    }
    if (stream.result == HC_INFLATE_DONE) {
        inflate_bits(&stream, stream.bit_count);
        inflate_check(&stream,
                      inflate_big_endian(&stream, 4) == inflate_adler(output, stream.written));
    }
    *written = stream.written;
    return stream.result;
}
