"""The command limit-load and its two readers. The example files are invented, in the programs' layout."""

import json
import random
from math import pi, sqrt

import pytest
from kinds.spliced_strut.typed import EXAMPLES
from typer.testing import CliRunner
from validation.comparison import reference

from bim_gusset.cli.commands import app
from bim_gusset.common.units import parse_units
from bim_gusset.errors import InputError
from bim_gusset.limit_load.detail import ListedMaterial
from bim_gusset.limit_load.listed_units import implausible
from bim_gusset.limit_load.steps import Given, limit_load
from bim_gusset_adapters.limit_load import read_listing, read_nonlinear_run

LISTING, LOG = EXAMPLES / "limit-load.lst", EXAMPLES / "limit-load.f06"
BLOCKS = ["1    INVENTED" + block for block in LOG.read_text(encoding="utf-8").split("1    INVENTED")[1:]]
OPTIONS = ("--applied-kn", 1000, "--slope-deg", 30, "--inertia-mm4", 4e5, "--lateral-mm", 150)


def command(*arguments):
    run = CliRunner().invoke(app, ["limit-load", *map(str, arguments), "--json"], catch_exceptions=False)
    return run.exit_code, json.loads(run.stdout)


def saved(folder, text, encoding="utf-8"):
    path = folder / "file.txt"
    path.write_bytes(text.encode(encoding))
    return path


def warned(result, words):
    return any(words in text for text in result["warnings"])


def test_the_example_by_hand():
    code, result = command(LOG, LISTING, *OPTIONS, "--two-thirds")
    s_k = pi * sqrt(200e3 * 4e5 / 1250e3)
    assert (code, result["finding"], result["missing"]) == (0, "limit", "")
    assert (result["last_converged_factor"], result["last_attempted_factor"]) == (0.625, 0.63125)
    keys = ("limit_load_kN", "N_limit_kN", "effective_length_mm", "imperfection_mm", "scale_factor")
    assert [result[key] for key in keys] == pytest.approx([625, 1250, s_k, s_k / 750, s_k / 750 / 150])
    assert warned(result, "Step 3 at factor 0.63125 did not converge (messages 6194, 6193, 6189; load error 0.047)")
    assert [text[:10] for text in result["warnings"] if text.startswith("Material")] == ["Material 2"] * 2


def test_the_printed_account_names_what_is_missing():
    text = CliRunner().invoke(app, ["limit-load", str(LOG), "--applied-kn", "1000"]).stdout
    assert "V_lim = f·V = 0.625·1e6 = 625 kN" in text
    assert "taken as axial" in text
    assert "Still needed: --e-mpa" in text


def test_what_the_readers_keep():
    listing, run = read_listing(LISTING), read_nonlinear_run(LOG)
    gap = listing.properties[2]
    assert (gap.type, gap.elements, gap.closed_stiffness, gap.open_stiffness, gap.initial_gap) == (
        "GAP",
        320,
        5e5,
        50,
        1,
    )
    assert [(m.E, m.tension, m.density) for m in listing.materials] == [(210e3, 355, 7.85e-9), (200e3, 2200, 8000)]
    assert (listing.properties[1].material, listing.captions[0].total_translation) == (2, 212.4)
    assert [step.outcome == "converged" for step in run.steps] == [True, False, True, False]
    assert (run.saved_loop_ids, run.gap_adjustments, run.steps[-1].errors) == ((1, 2, 3), 1, (2e-3, 0.047, 1e-6))


@pytest.mark.parametrize(
    ("text", "finding", "factor", "words"),
    [
        (BLOCKS[3], "not_converged", 0.63125, "no step that converged"),
        (BLOCKS[1], "none", None, "no step that converged"),
        (BLOCKS[0] + BLOCKS[1], "limit", 0.5, "only bracketed between 0.5 and 0.75"),
        ("".join(BLOCKS[:3]), "lower_bound", 0.625, "ends without a step that fails"),
        ("".join(BLOCKS[:3]) + BLOCKS[3].partition("***")[0], "lower_bound", 0.625, "ends without a step that fails"),
        ("".join(BLOCKS[:3]).replace("0.625", "1.000"), "lower_bound", 1.0, "reached its full load"),
        (BLOCKS[2] + BLOCKS[0], "limit", 0.625, "penalty"),
        (LISTING.read_text(encoding="utf-8"), "unconfirmed", 0.63125, "caption"),
    ],
    ids=["kept", "failed", "coarse", "stopped", "cut off", "full load", "past the peak", "caption"],
)
def test_what_a_factor_means(tmp_path, text, finding, factor, words):
    code, result = command(saved(tmp_path, text), *OPTIONS)
    assert (result["finding"], result["load_factor"], code) == (finding, factor, 0 if finding == "limit" else 3)
    assert warned(result, words)


def test_the_total_translation_is_not_the_lateral_one():
    assert warned(command(LOG, LISTING, *OPTIONS, "--lateral-mm", 212.4)[1], "total translation")


def test_an_implausible_modulus_is_used_only_once_its_unit_is_given(tmp_path):
    text = LISTING.read_text(encoding="utf-8").replace("210000.", "2.1D+08").replace("200000.", "2.0E+08")
    assert command(LOG, saved(tmp_path, text), *OPTIONS)[1]["effective_length_mm"] is None
    assert command(LOG, saved(tmp_path, text), *OPTIONS, "--units", "kN,m")[1]["E_MPa"] == pytest.approx(200e3)


def test_quints_materials_are_flagged():
    for row in reference("splice_materials"):
        material = ListedMaterial(
            id=1, title="", E=row["E_MPa"], G=row["G_MPa"], nu=row["nu"], density=row["density_as_listed_kg_per_m3"],
            tension=row["tension_as_listed_daN_per_cm2"],
        )  # fmt: skip
        found = implausible(material, parse_units("N,mm"))
        assert ["daN/cm²" in text or "kg/m³" in text for text in found] == [True] * (2 if material.density else 1)


def test_quints_own_files(shared):
    (source,) = (shared / "sources").glob("004*")
    options = ("--applied-kn", 969.32, "--slope-deg", 34.2, "--inertia-mm4", 12514133, "--lateral-mm", 441.1)
    _, result = command(source, *options, "--two-thirds")
    assert (result["N_limit_kN"], result["scale_factor"]) == pytest.approx((1210.39, 0.0120071), rel=5e-4)
    assert warned(result, "load error 0.083")
    listing = result["listing"]
    for row, material, group in zip(
        reference("splice_materials"), listing["materials"], listing["properties"], strict=False
    ):
        assert (material["title"], material["E"], material["G"]) == (row["title"], row["E_MPa"], row["G_MPa"])
        assert (material["shear"], group["elements"]) == (row["shear_as_listed_daN_per_cm2"], row["solid_elements"])


@pytest.mark.parametrize(("reader", "path"), [(read_listing, LISTING), (read_nonlinear_run, LOG)])
@pytest.mark.parametrize(
    ("old", "new", "encoding"),
    [
        ("\n", "\r\n", "utf-16"),
        ("\n", "\r", "utf-8-sig"),
        ("  ", "\t", "cp1252"),
        (" ", "\xa0", "cp1252"),
        (".", ",", "utf-8"),
        ("E-", "D-", "ascii"),
        ("\n", "\x1b[0m\n\x1b[32m", "ascii"),
    ],
)
def test_files_as_people_save_them(tmp_path, reader, path, old, new, encoding):
    text = path.read_text(encoding="utf-8").replace("1.4404", "V4A")
    assert reader(saved(tmp_path, text)) == reader(saved(tmp_path, text.replace(old, new), encoding))


def test_mistakes_are_named(tmp_path):
    log, listing = (path.read_text(encoding="utf-8") for path in (LOG, LISTING))
    for text, options, words in (
        ("member,N_kN\n", (), "neither a FEMAP listing"),
        (log.replace("0.5000000\n", "*********\n"), (), "line 6.*no number"),
        (listing.replace("Material 2 - Plates 1.4404", ""), (), "heading is missing"),
        (log + BLOCKS[0].replace("SUBCASE           1", "SUBCASE 2"), (), "--subcase"),
        (listing, ("--material", 9), "material 9"),
        (log, ("--applied-kn", "nan"), "--applied-kn"),
        (log, (LOG,), "second NASTRAN file"),
    ):
        with pytest.raises(InputError, match=words):
            command(saved(tmp_path, text), *options)


@pytest.mark.parametrize("path", [LISTING, LOG])
def test_damaged_files_give_a_result_or_a_message(tmp_path, path):
    chance, original = random.Random(2002), path.read_bytes()
    scraps = [b"", b"\n", b" ", b"-", b"9" * 400, b"E+999", b"0", b"\xff", b"\0", b"nan", "²٣".encode(), b"***"]
    read = 0
    for _ in range(400):
        data = bytearray(original)
        for _ in range(chance.randint(1, 6)):
            at, other = chance.randrange(len(data) + 1), chance.randrange(len(original))
            data[at : at + chance.choice([0, 1, 5, 300])] = chance.choice([*scraps, original[other : other + 200]])
        (tmp_path / "damaged").write_bytes(data)
        try:
            files = read_listing(tmp_path / "damaged"), read_nonlinear_run(tmp_path / "damaged")
            result = limit_load(*files, Given(applied=1e6, inertia=4e5, lateral=150))
        except InputError:
            continue
        read += 1
        assert "Infinity" not in json.dumps(result.model_dump())
        assert result.finding == "limit" or result.warnings or result.missing
    assert read > 100
