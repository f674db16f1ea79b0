/**
 * @file pdbond.h
 * libpdbond: fracture by peridynamics. This header includes all the others.
 *
 * Conventions that hold for every function:
 * - Units are the caller's, and any consistent set works. The reference gives dimensions in terms
 *   of length L, time T, mass M and force F.
 * - A call that can fail returns a ::pdbond_status, and pdbond_last_error() then says why. A failed
 *   call changes nothing, outputs included, unless its description says otherwise.
 * - Arrays belong to the caller and are not used after the call returns. They are node-major,
 *   `[node][axis]`, and come with their length, unless they have one entry for each axis. An output
 *   must not overlap an input. Node ids start at 0.
 * - A call that lists things takes a capacity, fills what fits, and gives the full count.
 * - Lengths, velocities and prescribed values must be within 1e40 of 0, and loads within 1e100.
 * - A handle keeps alive whatever it was made from, so handles can be destroyed in any order.
 *   Changing a handle does not affect those already made from it.
 * - Any number of threads may use a handle through `const` pointers at once. A call that takes a
 *   non-`const` handle needs it to itself.
 * - Callbacks run on the calling thread. They return 0, or anything else to fail the call with
 *   ::PDBOND_ERROR_CALLBACK. Unless it says otherwise, one must not use the handle that calls it.
 *
 * A function that returns a status gives ::PDBOND_OK on success. Its description lists the failures
 * that are particular to it. These common errors can come from any such function:
 * - ::PDBOND_ERROR_ARGUMENT: a required pointer is NULL, or a value breaks its parameter's rule.
 * - ::PDBOND_ERROR_MEMORY: memory ran out. The functions of criteria.h allocate none.
 * - ::PDBOND_ERROR_CALLBACK: a callback failed or gave an invalid value. That may be one set
 *   earlier: reading an integrator's results can evaluate the functions of its conditions.
 * - ::PDBOND_ERROR_STATE: an integrator was used from one of its own callbacks.
 *
 * On a divided body, a call can also fail because another part did; see parts.h.
 */
#ifndef PDBOND_H
#define PDBOND_H

#include "pdbond/bonds.h"
#include "pdbond/checkpoint.h"
#include "pdbond/conditions.h"
#include "pdbond/contact.h"
#include "pdbond/criteria.h"
#include "pdbond/diagnostics.h"
#include "pdbond/failure.h"
#include "pdbond/grid.h"
#include "pdbond/host.h"
#include "pdbond/integrator.h"
#include "pdbond/kernel.h"
#include "pdbond/material.h"
#include "pdbond/neighbors.h"
#include "pdbond/parts.h"
#include "pdbond/status.h"
#include "pdbond/version.h"

#endif
