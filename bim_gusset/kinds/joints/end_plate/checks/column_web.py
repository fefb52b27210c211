"""The column's web in shear, compression and tension, with its stiffening: EN 1993-1-8 6.2.6.1 to 6.2.6.3."""

from dataclasses import dataclass
from functools import cached_property
from math import hypot, inf, pi, sqrt

from bim_gusset.components.effective_lengths import toe
from bim_gusset.eurocode.flexural_buckling import reduction_factor
from bim_gusset.eurocode.web_shear import shear_area, shear_buckling
from bim_gusset.kinds.joints.end_plate.carriers import Column, DiagonalStiffener, Stiffener
from bim_gusset.kinds.joints.end_plate.checks import stiffening
from bim_gusset.kinds.joints.end_plate.checks.setting import EN, Setting, clear_depth, epsilon, flange_throat
from bim_gusset.kinds.joints.end_plate.parts import EDGES, Edge
from bim_gusset.results.working import Working


def omega(w: Working, beta: float, b_eff: float, t_w: float, A_v: float) -> float:
    """The reduction for shear in the panel, Table 6.3."""
    w.given(beta=beta, b_eff=b_eff, t_w=t_w, A_vc=A_v)
    source, ratio = f"{EN} Table 6.3", (b_eff * t_w / A_v) ** 2
    if beta <= 0.5:
        return w.found("omega", "1, as β ≤ 0.5", 1.0, "", source)
    formula, first = "1 / sqrt(1 + {} * (b_eff * t_w / A_vc)^2)", 1 / sqrt(1 + 1.3 * ratio)
    w.step("omega" if beta == 1 else "omega_1", formula.format(1.3), first, "", source)
    if beta == 1:
        return first
    if beta < 1:
        return w.step("omega", "omega_1 + 2 * (1 - beta) * (1 - omega_1)", first + 2 * (1 - beta) * (1 - first))
    second = w.step("omega_2", formula.format(5.2), 1 / sqrt(1 + 5.2 * ratio), "", source)
    return w.step("omega", "omega_1 + (beta - 1) * (omega_2 - omega_1)", first + (beta - 1) * (second - first))


def stress_factor(sigma: float, fy: float) -> float:
    """k_wc of (6.14)."""
    return min(1.0, max(0.0, 1.7 - sigma / fy))


def web_in_compression(
    w: Working, b_eff: float, t_w: float, d: float, fy: float, E: float, k: float, gammas: tuple[float, float]
) -> float:
    """(6.9), with `k` = ω·k_wc."""
    w.given(b_eff=b_eff, t_w=t_w, d_c=d, f_y=fy, E=E, k=k, gamma_M0=gammas[0], gamma_M1=gammas[1])
    slenderness = 0.932 * sqrt(b_eff * d * fy / (E * t_w**2))
    w.step("lambda_bar_p", "0.932 * sqrt(b_eff * d_c * f_y / (E * t_w^2))", slenderness, "", f"{EN} (6.13c)")
    if slenderness <= 0.72:
        rho = w.found("rho", "1, as λ_p ≤ 0.72", 1.0)
    else:
        rho = min(1.0, (slenderness - 0.2) / slenderness**2)
        w.step("rho", "min(1, (lambda_bar_p - 0.2) / lambda_bar_p^2)", rho)
    value = k * b_eff * t_w * fy * min(1 / gammas[0], rho / gammas[1])
    return w.step("F_c_wc", "k * b_eff * t_w * f_y * min(1 / gamma_M0, rho / gamma_M1)", value, "kN", f"{EN} (6.9)")


def is_slender(column: Column) -> bool:
    """Its panel buckles in shear, 6.2.6.1(1)."""
    return clear_depth(column.section) / column.section.tw > 69 * epsilon(column.steel.fy)


@dataclass(frozen=True)
class ColumnWeb:
    setting: Setting
    column: Column

    @cached_property
    def doublers(self) -> int:
        ignored = stiffening.why_doubler_is_ignored(self.setting.joint, self.column)
        return 0 if ignored or not self.column.doubler else self.column.doubler.count

    @cached_property
    def A_vc(self) -> float:
        return self.sizes(Working())

    @property
    def t_compression(self) -> float:
        return self.column.section.tw * (1.0, 1.5, 2.0)[self.doublers]

    @cached_property
    def t_tension(self) -> float:
        """A doubler is taken as fillet-welded, which is the lower case."""
        factor = 1.4 if self.column.steel.fy_nominal <= 355 else 1.3
        return self.column.section.tw * (factor if self.doublers else 1.0)

    def sizes(self, w: Working) -> float:
        """Shows d_c and the thicknesses with a doubler, and returns A_vc."""
        section, doubler = self.column.section, self.column.doubler
        w.given(h_c=section.h, b_c=section.b, t_wc=section.tw, t_c=section.tf, r_c=section.r, A_c=section.A)
        w.step("d_c", "h_c - 2 * (t_c + r_c)", section.h - 2 * (section.tf + section.r), "mm")
        area, formula = shear_area(section), "(h_c - 2 * t_c) * t_wc"
        if area > (section.h - 2 * section.tf) * section.tw:
            formula = "A_c - 2 * b_c * t_c + (t_wc + 2 * r_c) * t_c"
        if doubler and self.doublers:
            w.given(b_s=doubler.b)
            area += min(doubler.b, section.h - 2 * section.tf) * section.tw
            formula += " + min(b_s, h_c - 2 * t_c) * t_wc"
            for symbol, t in (("t_w_c", self.t_compression), ("t_w_t", self.t_tension)):
                w.step(symbol, f"{t / section.tw:g} * t_wc", t, "mm", f"{EN} 6.2.6.2, 6.2.6.3")
        return w.step("A_vc", formula, area, "mm²", "EN 1993-1-1 6.2.6")

    def stiffener_at(self, edge: Edge) -> Stiffener | None:
        return stiffening.stiffener_at(self.setting.joint, self.column, edge) if self.column.stiffeners else None

    def outstand(self, pair: Stiffener | DiagonalStiffener) -> float:
        """Counted up to the flange's edge, and to the width that cannot buckle."""
        return min(pair.b, (self.column.b_f - self.column.section.tw) / 2, 14 * epsilon(pair.steel.fy) * pair.t)

    def pair_resistance(self, pair: Stiffener | DiagonalStiffener) -> float:
        """Of two plates; of a sloping stiffener, normal to the flange."""
        share = pair.normal_share if isinstance(pair, Stiffener) else 1.0
        return 2 * self.outstand(pair) * pair.t * pair.steel.fy * share / self.setting.factors.gamma_M0

    def cap_resistance(self, cap: Stiffener) -> float:
        """In tension, where nothing buckles."""
        width = min(2 * cap.b + self.column.section.tw, self.column.b_f)
        return width * cap.t * cap.steel.fy * cap.normal_share / self.setting.factors.gamma_M0

    def panel(self, w: Working) -> float:
        """V_wp,Rd."""
        joint, column, section, factors = self.setting.joint, self.column, self.column.section, self.setting.factors
        fy, gamma = column.steel.fy, factors.gamma_M0
        w.called(f_y="f_yc", t_w="t_wc").given(f_y=fy, gamma_M0=gamma, b_c=section.b, t_c=section.tf, A_vc=self.A_vc)
        total, terms = 0.9 * fy * self.A_vc / (sqrt(3) * gamma), "V_wc"
        w.step("V_wc", "0.9 * f_y * A_vc / (sqrt(3) * gamma_M0)", total, "kN", f"{EN} (6.7)")
        if is_slender(column):
            top, bottom = (stiffening.panel_edge(joint, column, edge) for edge in EDGES)
            spacing = bottom.level - top.level if top and bottom and top is not bottom else None
            buckles = shear_buckling(w, section.h - 2 * section.tf, section.tw, fy, factors.gamma_M1, spacing, 0.9)
            total, terms = min(total, buckles), "min(V_wc, V_b_Rd)"
        top, bottom = map(self.stiffener_at, EDGES)
        if top and bottom and top is not bottom:
            M_fc = 0.25 * section.b * section.tf**2 * fy / gamma
            w.step("M_fc", "0.25 * b_c * t_c^2 * f_y / gamma_M0", M_fc, "kNm")
            weaker = min(top, bottom, key=lambda pair: self.pair_resistance(pair) * pair.t)
            M_st = w.step("M_st", "F_pl * t_st / 4", self._pair(w, weaker) * weaker.t / 4, "kNm")
            d_s = w.found("d_s", "between the stiffeners", bottom.level - top.level, "mm")
            added = min(4 * M_fc, 2 * M_fc + 2 * M_st) / d_s
            total += w.step("V_add", "min(4 * M_fc, 2 * M_fc + 2 * M_st) / d_s", added, "kN", f"{EN} (6.8)")
            terms += " + V_add"
        if column.diagonal:
            own, across = Working(), section.h - section.tf
            added = self._strut(own, column.diagonal, hypot(across, joint.lever)) * across / hypot(across, joint.lever)
            w.include(own, "_d")
            w.given(h_c=section.h, z=joint.lever)
            total += w.step("V_diag", "F_st_d * (h_c - t_c) / sqrt((h_c - t_c)^2 + z^2)", added, "kN")
            terms += " + V_diag"
        return w.step("V_wp", terms, total, "kN")

    @cached_property
    def _spreads(self) -> dict[Edge, tuple[float, float, float]]:
        """Each flange's thickness, and how far its force spreads inward and outward."""
        joint, column, side = self.setting.joint, self.column, self.setting.joint.sides[0]
        return {
            edge: (
                side.flange(edge).t,
                sqrt(2) * flange_throat(side, edge) + side.plate.t + 2.5 * (column.t_f + column.section.r),
                stiffening.spread_out(joint, column, edge),
            )
            for edge in EDGES
        }

    def width(self, edge: Edge) -> float:
        """b_eff,c,wc of (6.11)."""
        t, inward, outward = self._spreads[edge]
        return t + inward + outward

    def _shown_width(self, w: Working, edge: Edge) -> float:
        joint, column, side = self.setting.joint, self.column, self.setting.joint.sides[0]
        (t, inward, outward), weld = self._spreads[edge], f"sqrt(2) * a_{edge} + t_p"
        w.given(t_p=side.plate.t, t_fc=column.t_f, r_c=column.section.r)
        w.given(**{f"a_{edge}": flange_throat(side, edge), f"u_{edge}": side.projection(edge)})
        w.found("t_n", f"the {edge} flange, in the plate's plane", t, "mm")
        w.step("s_in", f"{weld} + 2.5 * (t_fc + r_c)", inward, "mm")
        formula = f"min(max(u_{edge}, 0), {weld}) + 2.5 * (t_fc + r_c)"
        if (room := stiffening.room_beyond(joint, column, edge)) < inf:
            w.found("u_c", "from that flange to the column's end", room, "mm")
            formula = f"min({formula}, u_c)"
        w.step("s_out", formula, outward, "mm")
        return w.step("b_eff", "t_n + s_in + s_out", self.width(edge), "mm", f"{EN} (6.11)")

    def at_flange(self, w: Working, edge: Edge) -> float:
        """F_c,wc,Rd opposite one flange."""
        return self._compression(w, self._shown_width(w, edge), [self.stiffener_at(edge)])

    def at_both_flanges(self, w: Working) -> float:
        """The same where both flanges push, so that their widths may overlap."""
        side, last = self.setting.joint.sides[0], f"y_f{len(self.setting.joint.sides[0].flanges)}b"
        upper, lower, widths = side.flange("top").upper, side.flange("bottom").lower, list(map(self.width, EDGES))
        outer = [self._spreads[edge][2] for edge in EDGES]
        w.given(b_eff_top=widths[0], b_eff_bottom=widths[1], s_out_top=outer[0], s_out_bottom=outer[1])
        w.given(y_f1t=upper, **{last: lower})
        formula = f"min(b_eff_top + b_eff_bottom, {last} - y_f1t + s_out_top + s_out_bottom)"
        b_N = w.step("b_eff", formula, min(sum(widths), lower - upper + sum(outer)), "mm", "Schwarzlos 2005 (6.27)")
        return self._compression(w, b_N, list(dict.fromkeys(map(self.stiffener_at, EDGES))))

    def in_tension(self, w: Working, length: float, added: float = 0.0) -> float:
        """F_t,wc,Rd of a row or group, with what stiffeners add."""
        fy, gamma = self.column.steel.fy, self.setting.factors.gamma_M0
        w.called(b_eff="l_1", t_w="t_w_t" if self.doublers else "t_wc").given(l_1=length, f_yc=fy, gamma_M0=gamma)
        if not (section := self.column.section).r:
            # m was taken without the web's own welds. That is safe for the flange, but makes its patterns too long.
            w.called(b_eff="l_w").given(t_wc=section.tw)
            length = max(length - 2 * pi * toe(max(3.0, 0.6 * section.tw)), 0.8 * length)
            w.step("l_w", "max(l_1 - 2 * pi * 0.8 * sqrt(2) * max(3, 0.6 * t_wc), 0.8 * l_1)", length, "mm", "own rule")
        reduction = omega(w, self.setting.conditions.beta, length, self.t_tension, self.A_vc)
        if added:
            w.found(
                "F_st",
                "its share of 2·b_st·t_st·f_y/γ_M0 of the stiffeners beside it, normal to the flange",
                added,
                "kN",
            )
        formula = "omega * b_eff * t_w * f_yc / gamma_M0" + " + F_st" * bool(added)
        return w.step("F_w", formula, reduction * length * self.t_tension * fy / gamma + added, "kN", f"{EN} (6.15)")

    def _compression(self, w: Working, b_eff: float, pairs: list[Stiffener | None]) -> float:
        (beta, k_wc, _), factors, steel = self.setting.conditions, self.setting.factors, self.column.steel
        w.called(f_y="f_yc", t_w="t_w_c" if self.doublers else "t_wc").given(k_wc=k_wc)
        k = w.step("k", "omega * k_wc", omega(w, beta, b_eff, self.t_compression, self.A_vc) * k_wc)
        section, gammas = self.column.section, (factors.gamma_M0, factors.gamma_M1)
        value = web_in_compression(w, b_eff, self.t_compression, clear_depth(section), steel.fy, steel.E, k, gammas)
        terms, present = ["F_c_wc"], [pair for pair in pairs if pair]
        for number, pair in enumerate(present, 1):
            own, suffix = Working(), f"_{number}" * (len(present) > 1)
            value += self._strut(own, pair, section.h - 2 * section.tf)
            w.include(own, suffix)
            terms.append(f"F_st{suffix}")
        return w.step("F_c_w", " + ".join(terms), value, "kN")

    def _pair(self, w: Working, pair: Stiffener | DiagonalStiffener) -> float:
        w.given(gamma_M0=self.setting.factors.gamma_M0)
        w.found("b_st", "of one stiffener, up to the flange's edge and to 14 ε t", self.outstand(pair), "mm")
        w.found("t_st", "its thickness", pair.t, "mm")
        w.found("f_yst", pair.steel.name, pair.steel.fy, "MPa")
        formula = "2 * b_st * t_st * f_yst / gamma_M0"
        if isinstance(pair, Stiffener) and pair.slope:
            w.found("theta_st", "its slope", pair.slope, "°")
            formula += " * cos(theta_st°)"
        return w.step("F_pl", formula, self.pair_resistance(pair), "kN")

    def _strut(self, w: Working, pair: Stiffener | DiagonalStiffener, length: float) -> float:
        """What a pair adds in compression. It buckles with 15 ε t_w of web on either side, EN 1993-1-5 9.1 and 9.4."""
        force, b, t_w, fy = self._pair(w, pair), self.outstand(pair), self.column.section.tw, pair.steel.fy
        E, factors = self.column.steel.E, self.setting.factors
        w.given(t_wc=t_w, E=E, gamma_M1=factors.gamma_M1)
        w.found("L_st", "its length", length, "mm")
        area, inertia = 2 * b * pair.t + 30 * epsilon(fy) * t_w**2, pair.t * (2 * b + t_w) ** 3 / 12
        w.step("A_st", "2 * b_st * t_st + 30 * sqrt(235 / f_yst) * t_wc^2", area, "mm²")
        w.step("I_st", "t_st * (2 * b_st + t_wc)^3 / 12", inertia, "mm⁴")
        slenderness = length / pi * sqrt(area * fy / (E * inertia))
        if w.step("lambda_bar", "L_st / pi * sqrt(A_st * f_yst / (E * I_st))", slenderness) <= 0.2:
            return w.step("F_st", "F_pl", force, "kN")
        share = min(1.0, reduction_factor(w, slenderness, "c") * factors.gamma_M0 / factors.gamma_M1)
        return w.step("F_st", "F_pl * min(1, chi * gamma_M0 / gamma_M1)", force * share, "kN", "EN 1993-1-5 9.4")
