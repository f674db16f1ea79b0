/* Checkpoint files. A new one replaces the old by a rename, once all of it is on the disk. Only the
 * first part of a body touches it: NFS does not keep the writes of several machines apart, and
 * Lustre may be mounted without locks. */
#include "checkpoint/format.h"
#include "core/platform.h"

#include <stdio.h>
#include <string.h>

enum { PATH_ROOM = 4096 };

pdbond_status pdb_check_path(const char *path) {
    PDB_REQUIRE(path);
    if (!*path || strlen(path) > PATH_ROOM - sizeof ".part")
        return PDB_INVALID("path: must have from 1 to %d bytes", PATH_ROOM - (int)sizeof ".part");
    return PDBOND_OK;
}

static pdbond_status refuse_special(const char *action, const char *path) {
    return PDB_FAIL(PDBOND_ERROR_FILE, "path: cannot %s %.300s: it is not a regular file", action,
                    path);
}

static pdbond_status create(pdb_stream *stream, const char *path) {
    if (pdb_path_is_special(path)) /* the rename would put a file in the place of a device */
        return refuse_special("replace", path);
    stream->file = pdb_file_create(stream->name);
    return stream->file < 0 ? pdb_file_error("write", stream->name) : PDBOND_OK;
}

/* Closes the file, and gives it its name if all is well, or else removes it. */
static pdbond_status finish(int file, pdbond_status status, char *temporary, const char *path) {
    if (status == PDBOND_OK && !pdb_file_sync(file))
        status = pdb_file_error("write", temporary);
    if (!pdb_file_close(file) && status == PDBOND_OK)
        status = pdb_file_error("write", temporary);
    if (status == PDBOND_OK && !pdb_file_replace(temporary, path))
        status = pdb_file_error("replace", path);
    if (status != PDBOND_OK)
        pdb_file_remove(temporary);
    return status;
}

pdbond_status pdb_write_checkpoint(const pdb_checkpoint *self, const char *path) {
    const pdbond_grid *grid = self->state->layout->grid;
    const bool leads = pdb_is_first_part(grid);
    char temporary[PATH_ROOM];
    (void)snprintf(temporary, sizeof temporary, "%s.part", path);
    pdb_stream stream = {.file = -1, .name = temporary};
    pdbond_status status = pdb_agree(grid, leads ? create(&stream, path) : PDBOND_OK);
    if (status == PDBOND_OK) {
        pdb_write_state(self, &stream);
        status = pdb_agree(grid, stream.status);
    }
    if (stream.file >= 0)
        status = finish(stream.file, status, temporary, path);
    return pdb_agree(grid, status);
}

pdbond_status pdb_read_checkpoint(const pdb_checkpoint *self, const char *path,
                                  pdb_snapshot *snapshot) {
    pdb_stream stream = {.file = pdb_file_open(path), .name = path};
    pdb_file_facts facts = {0};
    if (stream.file < 0 || !pdb_file_describe(stream.file, &facts))
        stream.status = pdb_file_error("read", path);
    else if (!facts.regular)
        stream.status = refuse_special("read", path);
    stream.size = facts.size;
    const pdbond_status status = pdb_read_state(self, &stream, snapshot);
    if (stream.file >= 0)
        (void)pdb_file_close(stream.file);
    return status;
}
