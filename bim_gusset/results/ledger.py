"""The account of a model's member ends, as a part of the results."""

from pydantic import BaseModel, ConfigDict, Field

from bim_gusset.common.docstrings import describe


class Ledger(BaseModel):
    """What became of each member end. The counts add up to `member_ends`."""

    model_config = ConfigDict(frozen=True, extra="ignore", json_schema_extra=describe, defer_build=True)

    member_ends: int = 0
    verdict: int = 0
    """Its item passes or fails."""
    number_only: int = 0
    """Its item has a resistance, but no verdict."""
    described: int = 0
    """Its item has no resistance."""
    left_out: int = 0
    """Its item is of a kind that was not asked for."""
    welded: int = 0
    """It meets another member directly, with no joint parts: welded, or not detailed yet. It is not checked."""
    continuous: int = 0
    """It is butted to the next piece in line. It is not checked."""
    no_joint: int = 0
    """It stops near other steel or concrete, and the model shows no joint."""
    free: int = 0
    """Nothing holds it in the model."""
    unclaimed: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    """The ends of the last four counts, by those names. A is the start of a member's axis."""

    @property
    def sentence(self) -> str:
        """The counts in words."""
        if not self.member_ends:
            return "The model has no member ends."
        text = (
            f"{self.member_ends} member ends: {self.verdict} with a verdict, {self.number_only} with only a "
            f"resistance, {self.described} only described."
        )
        others = (
            (self.left_out, "of kinds that were not asked for"),
            (self.welded, "directly welded"),
            (self.continuous, "continuous"),
            (self.no_joint, "near other parts with no joint modelled"),
            (self.free, "free"),
        )
        rest = ", ".join(f"{count} {words}" for count, words in others if count)
        return f"{text} Not checked: {rest}." if rest else text
