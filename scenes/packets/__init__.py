"""CCSDS Space Packets with PUS-C, for a team's own ground software. `docs/ground-software.md` has the layouts."""
