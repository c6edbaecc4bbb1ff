# One robot of a named fleet.
string name                    # Its Path is published on <name>/path. Empty: robot_<its index>.
string depot                   # Empty: the planner picks.
float64 speed -1.0             # Metres a second. -1: the graph's.
float64 energy_per_metre -1.0  # Joules a metre. -1: the graph's.
