/* Buffered words. The library is built only for little-endian processors, so they are copied as
 * they are. */
#include "checkpoint/format.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

pdbond_status pdb_file_error(const char *action, const char *path) {
    char reason[128] = "unknown error";
    (void)strerror_r(errno, reason, sizeof reason);
    return PDB_FAIL(PDBOND_ERROR_FILE, "path: cannot %s %.300s: %s", action, path, reason);
}

static void transfer(pdb_stream *stream, bool writing) {
    const size_t size = 8 * (size_t)stream->count;
    if (stream->memory) {
        unsigned char *place = stream->memory + 8 * stream->first;
        memcpy(writing ? place : stream->buffer, writing ? stream->buffer : place, size);
        return;
    }
    for (size_t done = 0; done < size && stream->status == PDBOND_OK;) {
        const off_t at = (off_t)(8 * stream->first) + (off_t)done;
        errno = EIO; /* for a file that has shrunk */
        const ssize_t moved = writing ? pwrite(stream->file, stream->buffer + done, size - done, at)
                                      : pread(stream->file, stream->buffer + done, size - done, at);
        if (moved > 0)
            done += (size_t)moved;
        else if (errno != EINTR)
            stream->status = pdb_file_error(writing ? "write" : "read", stream->name);
    }
}

void pdb_flush(pdb_stream *stream) {
    transfer(stream, true);
    stream->count = 0;
}

void pdb_put(pdb_stream *stream, int64_t place, uint64_t word) {
    if (stream->count == PDB_STREAM_WORDS || place != stream->first + stream->count) {
        pdb_flush(stream);
        stream->first = place;
    }
    memcpy(stream->buffer + 8 * stream->count++, &word, sizeof word);
    stream->checksum += pdb_checksum_term(place, word);
}

uint64_t pdb_get(pdb_stream *stream, int64_t place) {
    uint64_t word = 0;
    if (place >= stream->size / 8)
        return word;
    if (place < stream->first || place >= stream->first + stream->count) {
        stream->first = place;
        stream->count = PDB_MIN(PDB_STREAM_WORDS, stream->size / 8 - place);
        transfer(stream, false);
    }
    if (stream->status == PDBOND_OK)
        memcpy(&word, stream->buffer + 8 * (place - stream->first), sizeof word);
    return word;
}

double pdb_get_real(pdb_stream *stream, int64_t place) {
    const uint64_t word = pdb_get(stream, place);
    double real;
    memcpy(&real, &word, sizeof real);
    return real;
}
