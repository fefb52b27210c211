"""An analysis file as the audited model. The work is imported only when it is due."""

from pathlib import Path

from bim_gusset.formats import Context, adapters
from bim_gusset.model import Model

_NOT_MODELS = ("ifc", "tables")


class AnalysisReader:
    """A `ModelReader` for every force format that has nodes, with bars or shells."""

    def recognises(self, path: Path, head: bytes) -> bool:
        """IFC has a reader of its own."""
        return not adapters("model_readers")["ifc"].recognises(path, head) and _format_of(path, head) is not None

    def read_model(self, path: Path, context: Context) -> Model:
        """Raises InputError."""
        from bim_gusset.loads.analysed_parts import model_of_table

        with path.open("rb") as file:
            name = _format_of(path, file.read(65536))
        table = adapters("force_readers")[name or ""].read_forces(path, context)
        return model_of_table(path, table, context)


def _format_of(path: Path, head: bytes) -> str | None:
    readers = adapters("force_readers")
    return next((name for name in readers if name not in _NOT_MODELS and readers[name].recognises(path, head)), None)


reader = AnalysisReader()
