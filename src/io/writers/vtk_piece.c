/* A .vtu file, with its arrays appended raw. The XML gives their offsets, so it is written twice at
 * the same length. */
#include "base/ranks.h"
#include "writers/vtk.h"

#include <inttypes.h>

enum { OFFSET_DIGITS = 19 };

static void put_array(output_file *file, const vtk_array *array, int64_t offset) {
    char digits[OFFSET_DIGITS + 2];
    int length = snprintf(digits, sizeof digits, "%" PRId64, offset);
    output_print(file,
                 "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" "
                 "format=\"appended\" offset=\"%s\"%*s/>\n",
                 vtk_type_names[array->type], array->name, array->components, digits,
                 OFFSET_DIGITS - length, "");
}

/* What a viewer colours and warps by at first. */
static const char *defaults_of(vtk_series series, vtk_section section) {
    if (section == VTK_POINT_DATA)
        return series == VTK_NODES ? " Scalars=\"damage\" Vectors=\"displacement\""
                                   : " Vectors=\"displacement\"";
    return section == VTK_CELL_DATA ? " Scalars=\"step\"" : "";
}

/* meshio fails on a piece with no cells, so an empty one counts them as "0_1". VTK stops at the
 * underscore and reads no cell. Python skips it, so meshio reads the one that vtk_write_array()
 * adds, and drops it as a type that it does not know. */
static void put_xml(output_file *file, const vtk_piece *piece, const vtk_array *arrays,
                    const int64_t *offsets, int count) {
    output_print(file,
                 "<?xml version=\"1.0\"?>\n"
                 "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"%s\" "
                 "header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n"
                 "<UnstructuredGrid>\n"
                 "<Piece NumberOfPoints=\"%" PRId64 "\" NumberOfCells=\"%" PRId64 "%s\">\n",
                 __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian",
                 piece->point_count, piece->cell_count, piece->cell_count == 0 ? "_1" : "");
    for (int i = 0; i < count; i++) {
        vtk_section section = arrays[i].section;
        if (i == 0 || arrays[i - 1].section != section)
            output_print(file, "<%s%s>\n", vtk_section_names[section],
                         defaults_of(piece->series, section));
        put_array(file, &arrays[i], offsets[i]);
        if (i + 1 == count || arrays[i + 1].section != section)
            output_print(file, "</%s>\n", vtk_section_names[section]);
    }
    output_print(file, "</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_");
}

bool vtk_join_pieces(const directory *dir, const char *name, const char *stem,
                     const vtk_piece *piece, failure *f) {
    vtk_array arrays[VTK_MAX_ARRAYS];
    int count = vtk_list_arrays(piece, arrays);
    output_file file;
    if (!output_open(dir, name, &file, f))
        return false;
    output_print(&file, "<?xml version=\"1.0\"?>\n"
                        "<VTKFile type=\"PUnstructuredGrid\" version=\"1.0\">\n"
                        "<PUnstructuredGrid GhostLevel=\"0\">\n");
    for (int i = 0; i < count && arrays[i].section != VTK_CELLS; i++) {
        vtk_section section = arrays[i].section;
        if (i == 0 || arrays[i - 1].section != section)
            output_print(&file, "<P%s%s>\n", vtk_section_names[section],
                         defaults_of(piece->series, section));
        output_print(&file, "<PDataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\"/>\n",
                     vtk_type_names[arrays[i].type], arrays[i].name, arrays[i].components);
        if (i + 1 == count || arrays[i + 1].section != section)
            output_print(&file, "</P%s>\n", vtk_section_names[section]);
    }
    for (int rank = 0; rank < ranks_count(); rank++)
        output_print(&file, "<Piece Source=\"" VTK_PIECE_NAME "\"/>\n", stem, rank);
    output_print(&file, "</PUnstructuredGrid>\n</VTKFile>\n");
    return output_finish(&file, true, f);
}

bool vtk_write_piece(const directory *dir, const char *name, const vtk_piece *piece, failure *f) {
    vtk_array arrays[VTK_MAX_ARRAYS];
    int64_t offsets[VTK_MAX_ARRAYS] = {0};
    int count = vtk_list_arrays(piece, arrays);
    output_file file;
    if (!output_open_own(dir, name, &file, f))
        return false;
    put_xml(&file, piece, arrays, offsets, count);
    off_t start = ftello(file.stream);
    bool ok = true;
    /* meshio goes through the data in order, and gives each array a new offset as it does. It finds
     * an array as the first in the XML with the old offset, so those that are done must come last.
     */
    for (int i = count - 1; ok && i >= 0; i--) {
        offsets[i] = ftello(file.stream) - start;
        ok = vtk_write_array(piece, &arrays[i], &file, f);
    }
    output_print(&file, "\n</AppendedData>\n</VTKFile>\n");
    ok = ok && (fseeko(file.stream, 0, SEEK_SET) == 0 || fail_writing(&file, f));
    if (ok)
        put_xml(&file, piece, arrays, offsets, count);
    return output_finish(&file, ok, f);
}
