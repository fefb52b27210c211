"""Steel grades and bolts as the checks need them. The tables behind them are in `bim_gusset.catalogue`."""

from functools import lru_cache

from pydantic import PositiveFloat

from bim_gusset.common.records import Record

E_STEEL = 210_000.0
G_STEEL = 81_000.0


class Steel(Record):
    """A grade's strengths at one thickness, in MPa."""

    name: str
    fy: PositiveFloat
    fu: PositiveFloat
    fy_nominal: PositiveFloat
    """Of the thinnest product; grades are compared by this."""
    beta_w: PositiveFloat = 1.0
    """Correlation factor for fillet welds, EN 1993-1-8 Table 4.1."""
    E: PositiveFloat = E_STEEL
    stainless: bool = False
    to_product_standard: bool = False
    """The national annex asks for the product standard's strengths, so another thickness gets them too."""


class Grade(Record):
    """A steel grade with its strengths by thickness."""

    name: str
    bands: tuple[tuple[PositiveFloat, PositiveFloat, PositiveFloat], ...]
    """(largest thickness, fy, fu), thinnest first."""
    product_bands: tuple[tuple[PositiveFloat, PositiveFloat, PositiveFloat], ...] = ()
    """The same by the product standard, where that differs."""
    beta_w: PositiveFloat = 1.0
    E: PositiveFloat = E_STEEL
    stainless: bool = False

    def at(self, thickness: float, to_product_standard: bool = False) -> Steel | None:
        """The strengths for this thickness; None beyond the table. A product standard only ever lowers them."""
        return _steel(self, thickness, to_product_standard)


@lru_cache(maxsize=1024)
def _steel(grade: Grade, thickness: float, to_product_standard: bool) -> Steel | None:
    tables = [grade.bands, grade.product_bands] if to_product_standard and grade.product_bands else [grade.bands]
    # A measured 40.004 mm is a 40 mm plate.
    bands = [band for table in tables for band in [each for each in table if thickness <= each[0] + 0.05][:1]]
    if len(bands) < len(tables):
        return None
    return Steel(
        name=grade.name, fy=min(fy for _, fy, _ in bands), fu=min(fu for _, _, fu in bands),
        fy_nominal=grade.bands[0][1], beta_w=grade.beta_w, E=grade.E, stainless=grade.stainless,
        to_product_standard=to_product_standard,
    )  # fmt: skip


class BoltClass(Record):
    """A bolt's strengths, in MPa."""

    name: str
    fyb: PositiveFloat
    fub: PositiveFloat
    alpha_v: PositiveFloat
    """For shear through the thread, EN 1993-1-8 Table 3.4."""


class BoltSize(Record):
    """A bolt's dimensions, in mm."""

    name: str
    d: PositiveFloat
    As: PositiveFloat
    d0: PositiveFloat
    """Normal round hole."""
    across_flats: PositiveFloat
    across_corners: PositiveFloat
    head_height: PositiveFloat
    nut_height: PositiveFloat
    washer_diameter: PositiveFloat
    washer_thickness: PositiveFloat
