"""The C ABI as ctypes sees it. The tests hold every table here against the headers."""

from __future__ import annotations

import sys
from ctypes import CDLL, CFUNCTYPE, POINTER, c_char_p, c_double, c_int32, c_int64, c_void_p
from pathlib import Path
from typing import Any

# The names of each enum's members, in order of value.
ENUMS = {
    name: tuple(members.split())
    for name, members in {
        "model": "3d plane_strain plane_stress",
        "influence": "constant power linear cubic quintic septic",
        "property": "youngs_modulus bulk_modulus micromodulus fracture_energy critical_stretch "
        "critical_energy_density density horizon thickness poissons_ratio thermal_expansion "
        "tensile_strength elastic_limit",
        "softening": "none linear bilinear",
        "criterion": "none stretch energy",
        "face": "xmin xmax ymin ymax zmin zmax",
        "quadrature": "full partial centroid",
        "calibration": "continuum discrete griffith",
        "surface_correction": "none volume energy",
        "kinematics": "finite linear",
        "kernel": "auto scalar avx2 avx512 neon",
        "field": "displacement velocity force_density damage damage_without_notches "
        "energy_density stress least_stretch greatest_stretch temperature",
        "quantity": "time time_step stable_time_step kinetic_energy strain_energy released_energy "
        "contact_energy damped_energy external_work max_stretch_ratio horizon damping",
        "bond_state": "intact notched broken",
        "bond_field": "length weight stretch force energy critical_stretch stiffness vector damage",
        "load": "body_force traction_x traction_y traction_z total_force",
        "surface_load": "traction pressure",
        "breaking": "together gradual",
        "shape": "sphere cylinder plane",
    }.items()
}

TYPES: dict[str, Any] = {
    "void": None,
    "text": c_char_p,
    "i32": c_int32,  # enums and the status too
    "i64": c_int64,
    "f64": c_double,
    "ptr": c_void_p,  # handles, contexts and buffers
}
TYPES.update({f"{name}*": POINTER(TYPES[name]) for name in ("i32", "i64", "f64", "ptr")})

# A signature is the result, then the arguments.
CALLBACKS = {
    "influence_fn": "i32 ptr i64 f64* f64*",
    "select_fn": "i32 ptr i64 f64* i32*",
    "select_bonds_fn": "i32 ptr i64 i64* f64* i32*",
    "amplitude_fn": "i32 ptr f64 f64*",
    "values_fn": "i32 ptr f64 i64 f64* f64*",
    "monitor_fn": "i32 ptr i64 f64",
    "failure_rule_fn": "i32 ptr f64 i64 i64* f64* f64* f64* f64* i32*",
}

FUNCTIONS = {
    "version": "text",
    "last_error": "text",
    "next_warning": "text i32*",
    "influence_value": "i32 i32 f64 f64 f64 f64 f64*",
    "influence_moment": "i32 i32 f64 f64 f64 i32 f64*",
    "custom_influence_moment": "i32 influence_fn ptr f64 i32 f64*",
    "convert_stiffness": "i32 i32 f64 f64 i32 f64 i32 f64*",
    "convert_toughness": "i32 i32 f64 f64 f64 f64 i32 f64 i32 f64*",
    "mean_stretch_weight": "i32 i32 f64 f64*",
    "bond_based_factor": "i32 i32 f64 i32 f64*",
    "convert_strength": "i32 i32 f64 f64 i32 f64 i32 f64 i32 f64*",
    "thermal_strain": "i32 i32 f64 f64 f64 f64*",
    "softening_final_stretch": "i32 i32 f64 f64 f64*",
    "softening_force": "i32 i32 f64 f64 f64 f64*",
    "bond_critical_stretch": "i32 f64 f64 f64 f64 f64*",
    "bond_stretch": "i32 i32 f64* f64* f64*",
    "bond_force": "i32 f64 f64 i32 f64* f64* f64*",
    "bond_energy": "i32 f64 f64 f64 f64 f64*",
    "crossover_lengths": "i32 i32 i32 f64 f64 i64 f64* i64*",
    "custom_crossover_lengths": "i32 i32 influence_fn ptr f64 i64 f64* i64*",
    "broken_lengths": "i32 i32 i32 f64 f64 f64 i64 f64* i64*",
    "custom_broken_lengths": "i32 i32 influence_fn ptr f64 f64 i64 f64* i64*",
    "criteria_equivalent": "i32 i32 f64 i32*",
    "custom_criteria_equivalent": "i32 influence_fn ptr f64 i32*",
    "material_create": "i32 i32 f64 ptr*",
    "material_destroy": "void ptr",
    "material_set": "i32 ptr i32 f64",
    "material_get": "i32 ptr i32 f64*",
    "material_set_influence": "i32 ptr i32 f64 f64",
    "material_set_custom_influence": "i32 ptr influence_fn ptr",
    "material_set_criterion": "i32 ptr i32",
    "material_set_break_in_compression": "i32 ptr i32",
    "material_set_softening": "i32 ptr i32",
    "material_get_critical_stretches": "i32 ptr i64 f64* f64*",
    "grid_create_lattice": "i32 i32 f64* f64* i64* select_fn ptr ptr*",
    "grid_create_points": "i32 i32 i64 f64* f64* i32 ptr*",
    "grid_destroy": "void ptr",
    "grid_dimension": "i32 ptr",
    "grid_node_count": "i64 ptr",
    "grid_get_box": "i32 ptr f64* f64* f64* i64*",
    "grid_get_nodes": "i32 ptr i64 i64 f64* f64*",
    "grid_get_face": "i32 ptr i32 i64 i64* i64*",
    "grid_create_mesh": "i32 i32 i64 f64* f64* i32 i64 i64* f64* ptr*",
    "grid_get_facets": "i32 ptr i64 i64* f64* f64* f64* i64*",
    "grid_get_face_facets": "i32 ptr i32 i64 i64* i64*",
    "neighbors_create": "i32 ptr f64 i32 ptr*",
    "neighbors_destroy": "void ptr",
    "neighbors_add_notch": "i32 ptr i64 f64*",
    "neighbors_cut_pairs": "i32 ptr i64 i64*",
    "neighbors_cut_where": "i32 ptr select_bonds_fn ptr",
    "neighbors_cut_gaps": "i32 ptr",
    "neighbors_set_calibration": "i32 ptr i32",
    "neighbors_set_surface_correction": "i32 ptr i32",
    "neighbors_set_kinematics": "i32 ptr i32",
    "neighbors_get_effective": "i32 ptr ptr i32 i32 f64*",
    "neighbors_get_toughness": "i32 ptr ptr i32 f64*",
    "neighbors_get_interface_energy": "i32 ptr ptr ptr f64*",
    "neighbors_bond_count": "i64 ptr",
    "neighbors_notched_count": "i64 ptr",
    "neighbors_get_pairs": "i32 ptr i64 i64 i64*",
    "neighbors_get_family": "i32 ptr i64 i64 i64* i64*",
    "neighbors_find_bonds": "i32 ptr i64 i64* i64*",
    "integrator_create": "i32 ptr ptr ptr*",
    "integrator_create_composite": "i32 ptr i64 ptr* f64* i64 i32* ptr*",
    "integrator_destroy": "void ptr",
    "integrator_set_kernel": "i32 ptr i32",
    "integrator_kernel": "i32 ptr",
    "integrator_set_threads": "i32 ptr i32",
    "integrator_threads": "i32 ptr",
    "integrator_set_time_step": "i32 ptr f64",
    "integrator_set_damping": "i32 ptr f64",
    "integrator_step": "i32 ptr i64",
    "integrator_relax": "i32 ptr f64 f64 i64 i64*",
    "integrator_preload": "i32 ptr f64 i64 i64*",
    "integrator_set_breaking": "i32 ptr i32",
    "integrator_set_keep_parted": "i32 ptr i32",
    "integrator_step_count": "i64 ptr",
    "integrator_get": "i32 ptr i32 f64*",
    "integrator_set_field": "i32 ptr i32 i64 f64*",
    "integrator_get_field": "i32 ptr i32 i64 f64*",
    "integrator_get_crack_tip": "i32 ptr i32 f64 i64* f64*",
    "integrator_get_state_hash": "i32 ptr i64*",
    "integrator_get_bond_field": "i32 ptr i32 i64 i64* f64*",
    "integrator_get_bond_states": "i32 ptr i64 i64* i32* i64*",
    "integrator_get_bond_field_range": "i32 ptr i32 i64 i64 f64*",
    "integrator_get_bond_states_range": "i32 ptr i64 i64 i32* i64*",
    "integrator_get_break_count": "i32 ptr i64*",
    "integrator_get_breaks": "i32 ptr i64 i64 i64* f64* i64* f64* f64*",
    "integrator_add_surface_load": "i32 ptr i32 i64 i64* f64 i64 f64* i64*",
    "integrator_get_mean": "i32 ptr i32 i64 i64* f64*",
    "integrator_add_load": "i32 ptr i32 i64 i64* i64 f64* i64*",
    "integrator_add_constraint": "i32 ptr i32 i32 i64 i64* i64 f64* i64*",
    "integrator_get_condition_force": "i32 ptr i64 f64*",
    "integrator_set_condition_values": "i32 ptr i64 i64 f64*",
    "integrator_set_condition_amplitude": "i32 ptr i64 amplitude_fn ptr",
    "integrator_set_condition_function": "i32 ptr i64 values_fn ptr",
    "integrator_set_temperature_function": "i32 ptr values_fn ptr",
    "integrator_set_no_fail": "i32 ptr i64 i64*",
    "integrator_set_contact": "i32 ptr f64 f64",
    "integrator_add_impactor": "i32 ptr i32 f64* f64* f64 f64* f64 f64 i64*",
    "integrator_get_impactor": "i32 ptr i64 f64* f64*",
    "integrator_evaluate": "i32 ptr i64 f64* f64* f64*",
    "integrator_commit": "i32 ptr f64 i64 f64* f64* f64*",
    "integrator_get_stiffness_ratios": "i32 ptr i64 f64*",
    "integrator_apply_tangent": "i32 ptr i64 f64* f64* f64*",
    "integrator_get_tangent_pattern": "i32 ptr i64 i64 i64* i64* i64*",
    "integrator_get_tangent_values": "i32 ptr i64 f64* i64 f64*",
    "integrator_break_pairs": "i32 ptr i64 i64*",
    "integrator_set_node_strength": "i32 ptr i64 f64*",
    "integrator_set_bond_strength": "i32 ptr i64 i64* f64*",
    "integrator_set_failure_rule": "i32 ptr f64 i32 failure_rule_fn ptr",
    "grid_get_weibull_factors": "i32 ptr f64 i64 i64 f64*",
    "integrator_save": "i32 ptr",
    "integrator_roll_back": "i32 ptr",
    "integrator_set_monitor": "i32 ptr i64 monitor_fn ptr",
    "integrator_pack_checkpoint": "i32 ptr i64 i64 ptr i64*",
    "integrator_unpack_checkpoint": "i32 ptr i64 i64 ptr",
    "integrator_write_checkpoint": "i32 ptr i64 text",
    "integrator_read_checkpoint": "i32 ptr i64 text",
}

UNBOUND = {
    "check_version": "The package brings its own copy of the library.",
    "status_string": "The class of an exception says the same.",
    "kernel_name": "Kernels are named by strings already.",
    "integrator_add_cleanup": "An integrator keeps its Python callbacks alive.",
    "grid_create_part": "Bodies divided among processes are for compiled hosts.",
    "grid_get_global_ids": "Only a divided body needs it.",
    "integrator_get_totals": "Only a divided body needs it.",
}


def declare(loaded: CDLL, functions: dict[str, str]) -> CDLL:
    for name, signature in functions.items():
        function = getattr(loaded, f"pdbond_{name}")
        function.restype, *function.argtypes = (TYPES[word] for word in signature.split())
    return loaded


def open_library(name: str) -> CDLL:
    """Loads one of the package's own libraries."""
    file = f"lib{name}.1.dylib" if sys.platform == "darwin" else f"lib{name}.so.1"
    return CDLL(str(Path(__file__).with_name(file)))


def _load() -> CDLL:
    try:
        loaded = open_library("pdbond")
    except OSError as error:
        raise ImportError(f"pdbond cannot load its library, which pip builds: {error}") from error
    for name, signature in CALLBACKS.items():
        TYPES[name] = CFUNCTYPE(*(TYPES[word] for word in signature.split()))
    return declare(loaded, FUNCTIONS)


library = _load()
