"""What the sheet calls the sizes of a joint's parts."""

from bim_gusset.kinds.joints.end_plate.detail import EndPlateJoint
from bim_gusset.kinds.joints.end_plate.parts import Side
from bim_gusset.results.working import Working

_OF_A_SIDE = (
    *("h_b", "b_b", "t_wb", "t_fb", "r_b", "A_b", "W_plb", "W_elb", "f_yb", "theta"),
    *("b_p", "h_p", "t_p", "y_p", "f_yp", "f_up", "u_top", "u_bottom", "a_top", "a_bottom", "a_web"),
    *("h_h", "t_wh", "t_fh", "f_yh", "theta_h"),
    *(f"y_f{number}{face}" for number in (1, 2, 3) for face in "tb"),
)
_SECOND = {symbol: f"{symbol}_2" for symbol in _OF_A_SIDE}
_ONE_FLANGE = {"t_c": "t_fc", "b_fc": "b_c", "f_yfc": "f_yc"}


def distinct_sides(joint: EndPlateJoint) -> list[tuple[str, Side]]:
    """Each side once, with an ending for the names of its checks."""
    first, last = joint.sides[0], joint.sides[-1]
    return [("", first)] if last is first or last == first else [("_1", first), ("_2", last)]


def of_side(joint: EndPlateJoint, side: Side) -> Working:
    """A working in which the sizes of a second side that differs end in _2."""
    return Working() if side is joint.sides[0] or side == joint.sides[0] else Working().called(**_SECOND)


def of_column(joint: EndPlateJoint) -> Working:
    """A working in which the bolted flange has symbols of its own only if it is a mating plate."""
    return Working() if joint.column and joint.column.mating else Working().called(**_ONE_FLANGE)
