#include "writers/vtk_blocks.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* Deflate is slowest where it gains least, on the digits of a field in motion. So after a block
 * that does not halve, the next few are stored as they are. */
enum { BLOCK = 1 << 15, STORED_RUN = 15, TABLE_HEAD = 3 };

struct vtk_blocks {
    output_file *file;
    off_t start;
    z_stream fast, storing;
    size_t filled, written, table_size;
    int to_store;
    unsigned char plain[BLOCK], packed[2 * BLOCK];
    uint64_t table[]; /* The count, the size of a block and of a short last one, and each packed. */
};

bool vtk_check_available(const place *at, failure *f) {
    (void)at, (void)f;
    return true;
}

vtk_blocks *vtk_blocks_open(output_file *file, int64_t size, failure *f) {
    size_t count = (size_t)((size + BLOCK - 1) / BLOCK);
    size_t table_size = (TABLE_HEAD + count) * sizeof(uint64_t);
    vtk_blocks *b = calloc(1, sizeof *b + table_size);
    if (!b) {
        fail_memory(f);
        return NULL;
    }
    b->file = file;
    b->start = ftello(file->stream);
    b->table_size = table_size;
    b->table[0] = count;
    b->table[1] = BLOCK;
    b->table[2] = (uint64_t)(size % BLOCK);
    bool ready = deflateInit(&b->fast, Z_BEST_SPEED) == Z_OK &&
                 deflateInit(&b->storing, Z_NO_COMPRESSION) == Z_OK;
    if ((ready || fail_memory(f)) && output_write(file, b->table, table_size, f))
        return b;
    vtk_blocks_close(b, false, f);
    return NULL;
}

static bool flush_block(vtk_blocks *b, failure *f) {
    z_stream *z = b->to_store > 0 ? &b->storing : &b->fast;
    deflateReset(z);
    z->next_in = b->plain;
    z->avail_in = (uInt)b->filled;
    z->next_out = b->packed;
    z->avail_out = sizeof b->packed;
    if (b->written == b->table[0] || deflate(z, Z_FINISH) != Z_STREAM_END)
        return fail_run(f, "cannot compress %s/%s", b->file->dir->path, b->file->name);
    if (b->to_store > 0)
        b->to_store--;
    else if (2 * z->total_out > b->filled)
        b->to_store = STORED_RUN;
    b->filled = 0;
    b->table[TABLE_HEAD + b->written++] = z->total_out;
    return output_write(b->file, b->packed, z->total_out, f);
}

bool vtk_blocks_write(vtk_blocks *b, const void *bytes, size_t size, failure *f) {
    for (size_t done = 0; done < size;) {
        size_t part = size - done < BLOCK - b->filled ? size - done : BLOCK - b->filled;
        memcpy(b->plain + b->filled, (const char *)bytes + done, part);
        b->filled += part;
        done += part;
        if (b->filled == BLOCK && !flush_block(b, f))
            return false;
    }
    return true;
}

bool vtk_blocks_close(vtk_blocks *b, bool complete, failure *f) {
    FILE *stream = b->file->stream;
    bool ok = complete && (b->filled == 0 || flush_block(b, f)) &&
              (fseeko(stream, b->start, SEEK_SET) == 0 || fail_writing(b->file, f)) &&
              output_write(b->file, b->table, b->table_size, f) &&
              (fseeko(stream, 0, SEEK_END) == 0 || fail_writing(b->file, f));
    deflateEnd(&b->fast);
    deflateEnd(&b->storing);
    free(b);
    return ok;
}
