/**
 * @file pdbond_io.h
 * libpdbond-io: grid files and decks in, VTK out. It is the code that the pdbond command uses.
 *
 * The conventions and common errors of pdbond.h hold here too, with these additions:
 * - The message of a failed call is pdbond_io_last_error(), and warnings wait in
 *   pdbond_io_next_warning(). Both are worded as the command's, with file and line.
 * - A fault in the content of a file is ::PDBOND_ERROR_ARGUMENT, and a file that cannot be read or
 *   written is ::PDBOND_ERROR_FILE.
 * - In a build without libyaml, muparser or zlib, a call that needs it is
 *   ::PDBOND_ERROR_UNSUPPORTED. They serve decks and a grid's options, expressions, and VTK.
 * - A call works in the C locale and the standard floating-point mode, on its own thread only, and
 *   restores the host's when it returns. Callbacks that it leads to run in them too.
 */
#ifndef PDBOND_IO_H
#define PDBOND_IO_H

#include <pdbond.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The named sets of a grid file. They never change. */
typedef struct pdbond_io_sets pdbond_io_sets;

/** What a deck says beyond its integrator: how far to run, and the names of its conditions. */
typedef struct pdbond_io_deck pdbond_io_deck;

/** A writer of one VTK file, or of one time series. */
typedef struct pdbond_io_vtk pdbond_io_vtk;

/** Options of a VTK writer, to be added together. */
typedef enum pdbond_io_vtk_option {
    PDBOND_IO_VTK_BONDS = 1,  /**< Write the broken bonds as lines, in place of the nodes. */
    PDBOND_IO_VTK_STRESS = 2, /**< Give the nodes their stress too. */
    PDBOND_IO_VTK_RESUME = 4, /**< Go on with the series that is there, as after a restart. */
    /** Give the nodes their temperature too. A deck with a thermal expansion implies it. */
    PDBOND_IO_VTK_TEMPERATURE = 8
} pdbond_io_vtk_option;

/**
 * Says why the latest failed call of libpdbond-io on this thread failed.
 * @return The message, valid until another call fails on this thread; empty if none has.
 */
PDBOND_API const char *pdbond_io_last_error(void);

/**
 * Takes the oldest warning that calls of libpdbond-io on this thread have raised. Each call that
 * returns a status also moves here all that waits in pdbond_next_warning(). The newest 16 kB of
 * text are kept, without repeats.
 * @param[out] kind A ::pdbond_warning: the one that libpdbond gave, or else ::PDBOND_WARNING_INPUT.
 * May be NULL.
 * @return The text, valid until the next call of this function on this thread; NULL if no warning
 * is waiting.
 */
PDBOND_API const char *pdbond_io_next_warning(int32_t *kind);

/**
 * Reads a mesh or a list of points, as a deck's `grid.file` does: Gmsh, Abaqus, Exodus II, LAMMPS,
 * Peridigm or CSV.
 * @param path The file.
 * @param dimension 2 or 3; or 0 for 3 if the file has solids, or points with z and a volume, and
 * else 2.
 * @param thickness What turns the volumes of a 2D list of points into areas [L]; 0 to take them as
 * they are. It must be 0 in 3D.
 * @param options The other keys of a deck's `grid` as YAML, such as `scale: 1e-3` or `{format: csv,
 * sets: {top: top.txt}}`; empty or NULL for none. Paths start at the working directory.
 * @param[out] grid The new handle, which the caller destroys. A mesh's grid has its facets.
 * @param[out] sets A new handle, which the caller destroys; or NULL.
 * @return ::PDBOND_ERROR_UNSUPPORTED for Exodus II, if the netCDF library cannot be loaded.
 */
PDBOND_API pdbond_status pdbond_io_read_grid(const char *path, int32_t dimension, double thickness,
                                             const char *options, pdbond_grid **grid,
                                             pdbond_io_sets **sets);

/**
 * Destroys sets.
 * @param sets The handle, or NULL.
 */
PDBOND_API void pdbond_io_sets_destroy(pdbond_io_sets *sets);

/**
 * Counts the sets.
 * @param sets The sets.
 * @return Their number; -1 for NULL.
 */
PDBOND_API int64_t pdbond_io_sets_count(const pdbond_io_sets *sets);

/**
 * Names a set.
 * @param sets The sets.
 * @param index From 0.
 * @return Its name in UTF-8, which lasts as long as the handle; NULL if there is no such set.
 */
PDBOND_API const char *pdbond_io_sets_name(const pdbond_io_sets *sets, int64_t index);

/**
 * Lists the nodes of a set, in rising order.
 * @param sets The sets.
 * @param name The set. Letter case counts only where two names differ in nothing else.
 * @param capacity The room in `nodes`.
 * @param[out] nodes The ids. It may be NULL if the capacity is 0.
 * @param[out] count How many there are.
 * @return ::PDBOND_OK or a common error.
 */
PDBOND_API pdbond_status pdbond_io_sets_get_nodes(const pdbond_io_sets *sets, const char *name,
                                                  int64_t capacity, int64_t *nodes, int64_t *count);

/**
 * Lists the facets on which a deck's pressure on a set would act, for
 * pdbond_integrator_add_surface_load(). A set of a mesh's elements has all their free faces, and
 * raises a warning.
 * @param sets The sets.
 * @param name The set.
 * @param capacity The room in `facets`.
 * @param[out] facets The ids, in rising order. It may be NULL if the capacity is 0.
 * @param[out] count How many there are.
 * @return ::PDBOND_ERROR_ARGUMENT if the set names faces and none is on the surface;
 * ::PDBOND_ERROR_UNSUPPORTED if the grid is a bare cloud of points.
 */
PDBOND_API pdbond_status pdbond_io_sets_get_facets(const pdbond_io_sets *sets, const char *name,
                                                   int64_t capacity, int64_t *facets,
                                                   int64_t *count);

/**
 * Sets up the problem in a deck at step 0, as `pdbond run` does, with any preload done. It writes
 * no file, whatever the deck's `output` asks for. The caller destroys each new handle.
 * @param path A YAML or JSON file.
 * @param overrides Lines of the form `KEY.PATH=YAML`, each as given to `--set`; empty or NULL for
 * none.
 * @param threads As for pdbond_integrator_set_threads(); 0 for the default.
 * @param[out] deck A new handle.
 * @param[out] integrator A new handle, which every function of libpdbond takes.
 * @param[out] grid A new handle for its nodes, or NULL.
 * @param[out] neighbors A new handle for its bonds, or NULL.
 * @param[out] sets A new handle for the sets of the grid's file, or NULL. A box has no sets.
 * @return ::PDBOND_OK, a common error, or the status with which libpdbond refused a value.
 */
PDBOND_API pdbond_status pdbond_io_load_deck(const char *path, const char *overrides,
                                             int32_t threads, pdbond_io_deck **deck,
                                             pdbond_integrator **integrator, pdbond_grid **grid,
                                             pdbond_neighbors **neighbors, pdbond_io_sets **sets);

/**
 * Destroys a deck. Its integrator goes on working, formulas included.
 * @param deck The handle, or NULL.
 */
PDBOND_API void pdbond_io_deck_destroy(pdbond_io_deck *deck);

/**
 * Gives the step at which a deck ends. For a static deck that is its last increment, or the one
 * in which the body parted.
 * @param deck The deck.
 * @return The step, as pdbond_integrator_step_count() counts; -1 for NULL.
 */
PDBOND_API int64_t pdbond_io_deck_last_step(const pdbond_io_deck *deck);

/**
 * Tells whether a deck's steps are static increments, which pdbond_integrator_step() does not take.
 * @param deck The deck.
 * @return 1 or 0; -1 for NULL.
 */
PDBOND_API int32_t pdbond_io_deck_is_static(const pdbond_io_deck *deck);

/**
 * Takes time steps or static increments as the command does, but none beyond the deck's last step.
 * If one fails, those before it stand. A body that parts in an increment ends the deck, with a
 * warning.
 * @param deck The deck.
 * @param integrator The one that was loaded with it.
 * @param steps The most to take, from 0. INT64_MAX runs to the end.
 * @return As pdbond_integrator_step() or pdbond_integrator_relax(); ::PDBOND_ERROR_ARGUMENT if a
 * formula of the deck is not finite.
 */
PDBOND_API pdbond_status pdbond_io_deck_advance(pdbond_io_deck *deck, pdbond_integrator *integrator,
                                                int64_t steps);

/**
 * Gives the force of a named load, constraint or impactor, as in the command's history.csv.
 * @param deck The deck.
 * @param integrator The one that was loaded with it.
 * @param name Its `name` in the deck.
 * @param[out] force One entry for each axis [F].
 * @return ::PDBOND_OK or a common error.
 */
PDBOND_API pdbond_status pdbond_io_deck_get_force(pdbond_io_deck *deck,
                                                  pdbond_integrator *integrator, const char *name,
                                                  double *force);

/**
 * Reports a formula of the deck that has failed within a function of libpdbond, which can only
 * say ::PDBOND_ERROR_CALLBACK. Each failure is reported once.
 * @param deck The deck.
 * @return ::PDBOND_OK if none has failed; else ::PDBOND_ERROR_ARGUMENT, with its file and line.
 */
PDBOND_API pdbond_status pdbond_io_deck_check_formulas(pdbond_io_deck *deck);

/**
 * Creates a VTK writer, which touches no file yet.
 * @param path `NAME.vtu` for a single frame, or `NAME.pvd` for a time series, whose frames go
 * beside it as `NAME_000100.vtu` for step 100. Missing directories are made.
 * @param options 0, or a sum of ::pdbond_io_vtk_option.
 * @param deck If not NULL, frames are of this deck's integrator, and have the command's arrays:
 * each node's material, and the deck's `output.stress` and `output.notches_in_damage`.
 * @param[out] vtk The new handle, which the caller destroys.
 * @return ::PDBOND_OK or a common error.
 */
PDBOND_API pdbond_status pdbond_io_vtk_create(const char *path, int32_t options,
                                              pdbond_io_deck *deck, pdbond_io_vtk **vtk);

/**
 * Destroys a writer. Its files are complete after every frame, and stay.
 * @param vtk The handle, or NULL.
 */
PDBOND_API void pdbond_io_vtk_destroy(pdbond_io_vtk *vtk);

/**
 * Writes the present state as a frame, in place of any file of that name. A series then lists it
 * after the frames of earlier steps that this writer wrote or resumed, and lists no others. A
 * file appears only when it is complete.
 * @param vtk The writer.
 * @param grid The grid of the integrator. Of a divided body, each part needs a path of its own.
 * @param integrator The integrator.
 * @return ::PDBOND_OK or a common error.
 */
PDBOND_API pdbond_status pdbond_io_vtk_write(pdbond_io_vtk *vtk, const pdbond_grid *grid,
                                             pdbond_integrator *integrator);

#ifdef __cplusplus
}
#endif

#endif
