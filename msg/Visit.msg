# A line of a timetable: a site is inspected, or the battery is filled at a depot.
string vertex
uint32 route_index  # Its place in the route of the tour.
bool recharge
float64 arrival     # Seconds from the start of the plan.
float64 departure
geometry_msgs/Point position  # Of the vertex. The Path has a pose there.
