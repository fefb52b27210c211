"""Sketches and charts as SVG, the same for the page and for the PDF."""

from bim_gusset.report.drawing.charts import chart_svg
from bim_gusset.report.drawing.sketches import view_of, view_svg

__all__ = ["chart_svg", "view_of", "view_svg"]
