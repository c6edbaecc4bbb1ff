"""Plan the shortest inspection of a structure by a fleet of robots."""

from inspection_planner.checking import Fault, check_plan
from inspection_planner.formats.files import load, load_fleet, load_plan, save, save_plan
from inspection_planner.formats.networkx_graph import from_networkx, to_networkx
from inspection_planner.model.errors import ErrorCode, InputError, NoPlanError, PlanningError
from inspection_planner.model.fleet import Robot, equal_robots
from inspection_planner.model.graph import Depot, Edge, Junction, Site, SiteGraph
from inspection_planner.model.options import Options
from inspection_planner.model.plan import Plan, Progress, Tour, Visit
from inspection_planner.planner import plan
from inspection_planner.report.files import save_plot, save_report, save_timetable
from inspection_planner.sizing import Sizing, Trial, size_fleet
from inspection_planner.trusses import truss

__version__ = "0.1.0"

__all__ = [
    "Depot",
    "Edge",
    "ErrorCode",
    "Fault",
    "InputError",
    "Junction",
    "NoPlanError",
    "Options",
    "Plan",
    "PlanningError",
    "Progress",
    "Robot",
    "Site",
    "SiteGraph",
    "Sizing",
    "Tour",
    "Trial",
    "Visit",
    "check_plan",
    "equal_robots",
    "from_networkx",
    "load",
    "load_fleet",
    "load_plan",
    "plan",
    "save",
    "save_plan",
    "save_plot",
    "save_report",
    "save_timetable",
    "size_fleet",
    "to_networkx",
    "truss",
]
