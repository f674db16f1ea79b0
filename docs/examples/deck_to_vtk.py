"""Runs a deck, and writes a time series for ParaView: deck_to_vtk.py DECK SERIES.pvd"""

import sys

import pdbond

run = pdbond.load_deck(sys.argv[1])
while run.advance(100):
    run.write_vtk(sys.argv[2])
print(f"step {run.step_count}, state hash {run.state_hash:016x}")
