/* Reads a true checkpoint that the input has edited. Its first byte picks the body, and each
 * record after it is one edit. The length and checksum are then made right, unless it says not. */
#include "../checkpoint/bytes.h"
#include "fuzz.h"

#include <float.h>

enum { UNSEALED = 0x80, SPARE_BYTES = 1024, BREAK_BYTES = 48, SOFTENED_BYTES = 24 };
enum { AT_VERSION = 1, AT_WORDS = 2, AT_BREAKS = 11 };

/* Each geometry has a sample for each sum of these. Any of them calls for format 2. */
enum { SOFTENS = GEOMETRIES, EXPANDS = 2 * GEOMETRIES, SAMPLES = 4 * GEOMETRIES };

struct edit {
    uint8_t kind, place[2], word[8];
};

struct sample {
    struct body body;
    struct bytes start;
};

static const struct sample *sample_of(int variant) {
    static struct sample samples[SAMPLES];
    struct sample *s = &samples[variant];
    if (s->start.data)
        return s;
    struct problem problem = variant_block(variant % GEOMETRIES, 5, 3, 2);
    problem_add_slit(&problem, 0, 1.25, 1);
    problem.velocity_noise = 0.02;
    if (variant & SOFTENS) {
        problem.softening = PDBOND_SOFTENING_BILINEAR;
        problem.elastic_limit = 0.006;
    }
    if (variant & EXPANDS) {
        problem.has_poissons_ratio = true;
        problem.poissons_ratio = 0.2;
        problem.thermal_expansion = 1e-4;
    }
    s->body = make_variant(&problem, variant % GEOMETRIES);
    if (variant & EXPANDS)
        write_field(&s->body, PDBOND_FIELD_TEMPERATURE, s->body.positions);
    add_sphere(&s->body, VECTOR(2, 4, 1), 1, VECTOR(0, -0.05), 4);
    constrain_velocity(&s->body, AXIS_X, SLAB(0, 4, 5), VECTOR(0.001));
    EXPECT(pdbond_integrator_set_contact(s->body.integrator, 0, 1) == PDBOND_OK);
    advance(&s->body, 4);
    EXPECT(!pdbond_integrator_break_pairs(s->body.integrator, 1, (int64_t[]){13, 14}));
    s->start = checkpoint_of(&s->body, SAMPLE_TAG);
    EXPECT(word_at(s->start, AT_BREAKS) > 0);
    EXPECT(word_at(s->start, AT_VERSION) == (variant < GEOMETRIES ? 1 : 2));
    return s;
}

static void apply(const struct edit *edit, struct bytes *bytes, int64_t capacity) {
    static const double extremes[] = {0,       -1,       1e9,     1e19,         1e150,    1e-150,
                                      DBL_MAX, -DBL_MAX, DBL_MIN, DBL_TRUE_MIN, INFINITY, NAN};
    const int64_t number = edit->place[0] + 256 * edit->place[1],
                  place = number % (bytes->size / 8);
    uint64_t word = 0;
    memcpy(&word, edit->word, sizeof word);
    const int kind = edit->kind % 9;
    if (kind == 0) {
        bytes->size = number % capacity;
    } else if (kind == 1 && bytes->size > 8 * AT_BREAKS + 8) { /* One break more or fewer. */
        const int64_t change = word & 1 && bytes->size + BREAK_BYTES <= capacity ? 1 : -1;
        set_word(*bytes, AT_BREAKS, word_at(*bytes, AT_BREAKS) + (uint64_t)change);
        bytes->size += change * BREAK_BYTES;
    } else if (kind == 2) {
        set_word(*bytes, place, word_at(*bytes, place) + edit->word[0] - 128);
    } else if (kind == 3) {
        set_word(*bytes, place, word_at(*bytes, (int64_t)(word >> 1) % (bytes->size / 8)));
    } else if (kind < 6) {
        set_word(*bytes, place, bits_of(extremes[word % (sizeof extremes / sizeof *extremes)]));
    } else if (kind == 6 && bytes->size > SOFTENED_BYTES) { /* A softened bond more or fewer. */
        bytes->size +=
            word & 1 && bytes->size + SOFTENED_BYTES <= capacity ? SOFTENED_BYTES : -SOFTENED_BYTES;
    } else {
        set_word(*bytes, place, word);
    }
}

static bool holds(const struct body *body, struct bytes wanted) {
    const struct bytes now = checkpoint_of(body, SAMPLE_TAG);
    const bool same = now.size == wanted.size && !memcmp(now.data, wanted.data, (size_t)now.size);
    free(now.data);
    return same;
}

static void try_bytes(const struct sample *s, struct bytes bytes) {
    const struct body *body = &s->body;
    const pdbond_status status = restore(body, SAMPLE_TAG, bytes);
    if (status == PDBOND_OK) {
        const int64_t step = pdbond_integrator_step_count(body->integrator);
        const pdbond_status stepped = pdbond_integrator_step(body->integrator, 2);
        EXPECT(stepped == PDBOND_OK || stepped == PDBOND_ERROR_DIVERGED);
        if (stepped == PDBOND_OK)
            EXPECT(pdbond_integrator_step_count(body->integrator) == step + 2);
        EXPECT(restore(body, SAMPLE_TAG, s->start) == PDBOND_OK);
    } else {
        EXPECT(status == PDBOND_ERROR_CHECKPOINT && *pdbond_last_error());
    }
    EXPECT(holds(body, s->start));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0)
        return 0;
    const struct sample *s = sample_of(data[0] % SAMPLES);
    const int64_t capacity = s->start.size + SPARE_BYTES;
    struct bytes bytes = {NEW(unsigned char, capacity), s->start.size};
    memcpy(bytes.data, s->start.data, (size_t)bytes.size);
    struct edit edit;
    for (size_t at = 1; at + sizeof edit <= size && bytes.size >= 8; at += sizeof edit) {
        memcpy(&edit, data + at, sizeof edit);
        apply(&edit, &bytes, capacity);
    }
    if (!(data[0] & UNSEALED) && bytes.size / 8 > AT_WORDS) {
        set_word(bytes, AT_WORDS, (uint64_t)bytes.size / 8);
        set_word(bytes, bytes.size / 8 - 1, checksum_of(bytes));
    }
    /* A block of the exact size lets the sanitizer see a read past the end. */
    const struct bytes exact = {malloc((size_t)bytes.size), bytes.size};
    memcpy(exact.data, bytes.data, (size_t)bytes.size);
    try_bytes(s, exact);
    free(exact.data);
    free(bytes.data);
    return 0;
}
