# One robot's work.
string robot
string depot
string[] sites  # In the order of inspection.
string[] route  # Every vertex driven through. An idle robot's route is its depot alone.
float64 cost    # In the unit of the plan's objective.
float64 length  # Metres.
float64 time    # Seconds, inspecting included.
float64 energy  # Joules.
