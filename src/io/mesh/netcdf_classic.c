#include "mesh/netcdf_classic.h"

#include "mesh/containers.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { DIMENSIONS = 10, VARIABLES = 11, ATTRIBUTES = 12 }; /* The tags of the header's lists. */
enum { LONGEST_NAME = 256, MOST_DIMENSIONS = 1024 };

/* Once it is not sound, every number reads as 0, which ends all loops. */
typedef struct header {
    const unsigned char *next, *end;
    int count_size, offset_size;
    bool sound;
    index_list lengths;  /* Of the dimensions. That of the records is given as 0. */
    int64_t fixed_end;   /* Where the data end, without the records. */
    int64_t record_end;  /* Where the first record ends. */
    int64_t record_size; /* With padding between its variables. */
} header;

/* Sums and products that stop at INT64_MAX, which no file reaches. */
static int64_t plus(int64_t a, int64_t b) {
    return a > INT64_MAX - b ? INT64_MAX : a + b;
}

static int64_t times(int64_t a, int64_t b) {
    return b > 0 && a > INT64_MAX / b ? INT64_MAX : a * b;
}

static int64_t padded(int64_t size) {
    return plus(size, -size & 3);
}

static bool skip(header *h, int64_t size) {
    h->sound = h->sound && size <= h->end - h->next;
    h->next += h->sound ? size : 0;
    return h->sound;
}

static int64_t number(header *h, int size, int64_t most) {
    uint64_t value = 0;
    for (int i = skip(h, size) ? size : 0; i > 0; i--)
        value = value << 8 | h->next[-i];
    h->sound = h->sound && value <= (uint64_t)most;
    return h->sound ? (int64_t)value : 0;
}

static int64_t count(header *h) {
    return number(h, h->count_size, INT64_MAX);
}

static int64_t list_length(header *h, int tag) {
    int64_t found = number(h, 4, tag), length = count(h);
    h->sound = h->sound && (found == tag || (found == 0 && length == 0));
    return length;
}

static void skip_name(header *h) {
    int64_t length = number(h, h->count_size, LONGEST_NAME);
    h->sound = skip(h, padded(length)) && length > 0;
}

static int type_size(header *h) {
    static const int sizes[] = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    int size = sizes[number(h, 4, h->count_size == 8 ? 11 : 6)];
    h->sound = size > 0;
    return size;
}

static void skip_attributes(header *h) {
    for (int64_t left = list_length(h, ATTRIBUTES); h->sound && left > 0; left--) {
        skip_name(h);
        int size = type_size(h);
        skip(h, padded(times(count(h), size)));
    }
}

static void measure_variable(header *h) {
    skip_name(h);
    int64_t size = 1;
    bool in_records = false;
    for (int64_t rank = number(h, h->count_size, MOST_DIMENSIONS); h->sound && rank > 0; rank--) {
        int64_t dimension = count(h);
        h->sound = h->sound && dimension < h->lengths.count;
        if (h->sound && h->lengths.items[dimension] == 0)
            in_records = true;
        else if (h->sound)
            size = times(size, h->lengths.items[dimension]);
    }
    skip_attributes(h);
    size = times(size, type_size(h));
    skip(h, h->count_size); /* The size again, but capped at 32 bits. */
    int64_t end = plus(number(h, h->offset_size, INT64_MAX), size);
    int64_t *last = in_records ? &h->record_end : &h->fixed_end;
    /* A record of one variable is not padded. */
    if (in_records)
        h->record_size = h->record_size ? plus(padded(h->record_size), padded(size)) : size;
    h->sound = h->sound && end < INT64_MAX;
    *last = end > *last ? end : *last;
}

bool netcdf_is_classic(const decoded *content) {
    const char *c = content->data;
    return content->size >= 4 && memcmp(c, "CDF", 3) == 0 && (c[3] == 1 || c[3] == 2 || c[3] == 5);
}

bool netcdf_check_classic(const decoded *content, size_t *header_size, const place *at,
                          failure *f) {
    const unsigned char *start = (const unsigned char *)content->data;
    header h = {.next = start + 4,
                .end = start + content->size,
                .count_size = start[3] == 5 ? 8 : 4,
                .offset_size = start[3] == 1 ? 4 : 8,
                .sound = true};
    int64_t records = count(&h);
    for (int64_t left = list_length(&h, DIMENSIONS); h.sound && left > 0; left--) {
        skip_name(&h);
        h.sound = list_push(h.lengths, f, count(&h)) && h.sound;
    }
    skip_attributes(&h);
    for (int64_t left = list_length(&h, VARIABLES); h.sound && left > 0; left--)
        measure_variable(&h);
    free(h.lengths.items);
    *header_size = (size_t)(h.next - start);
    if (!h.sound)
        return fail_input(f, at, "the netCDF header is damaged or cut short, at byte %zu",
                          *header_size);
    int64_t needed = records ? plus(h.record_end, times(records - 1, h.record_size)) : 0;
    needed = needed > h.fixed_end ? needed : h.fixed_end;
    return (uint64_t)needed <= content->size ||
           fail_input(f, at, "the file is cut short: it has %zu bytes, but its data need %" PRId64,
                      content->size, needed);
}
