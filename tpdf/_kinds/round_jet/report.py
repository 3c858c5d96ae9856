"""What a round jet reports: its fields on x and r, how well it burns, and its errors."""

import numpy as np
import xarray as xr

from tpdf._base.particles import Particles
from tpdf._kinds.round_jet.burning import FlameGauge
from tpdf._kinds.round_jet.comparison import error_lines, in_range, reading_lines, with_measurements
from tpdf._kinds.round_jet.domain import RoundJet
from tpdf._kinds.round_jet.flow.closure import ClosureFlow
from tpdf._kinds.round_jet.mesh import Span
from tpdf._kinds.round_jet.outcome import burning_lines, emission_line, with_emissions, with_lift_off
from tpdf._kinds.round_jet.reading.measurements import read_measurements
from tpdf._kinds.round_jet.shares import stream_shares
from tpdf._solver.report import Report, long_step
from tpdf.kernels.jit import Floats
from tpdf.kernels.round_jet import CONVERGED, DIFFUSIVITY, EPSILON, FLOW, VELOCITY, VOLUME, K
from tpdf.kernels.statistics import cell_moments, cell_sums

_STEPS_PER_STATION = 9
_SNAPSHOTS = (15.0, 30.0)  # diameters
_MOST_SNAPSHOTS = 3
_LONGEST_OMEGA_DT = 0.5
_FOREIGN = 1e-3  # by which Z may pass 0 or 1, and still count in the end bins
_LARGEST_DEPARTURE = 0.15
_LABELS = {
    "x": ("m", "distance from the nozzle"),
    "r": ("m", "radius"),
    "time": ("s", "the run's clock"),
    "snapshot_x": ("m", "distance of the snapshot from the nozzle"),
    "width": ("m", "radius of the mesh"),
    "U_mean": ("m/s", "Favre mean axial velocity"),
    "k": ("m^2/s^2", "turbulent kinetic energy"),
    "epsilon": ("m^2/s^3", "dissipation rate"),
    "diffusivity": ("m^2/s", "turbulent diffusivity"),
    "mixing_frequency": ("1/s", "mixing frequency"),
    "mass_flux": ("kg/m^2/s", "axial mass flux of the particles"),
    "mass_flow": ("kg/s", "mass flow of the particles"),
    "fuel_flow": ("kg/s", "flow of mixture fraction"),
    "momentum_flow": ("N", "flow of momentum above the coflow's"),
    "enthalpy_flow": ("W", "flow of enthalpy above the coflow's"),
    "omega_dt": ("1", "Ω dt, averaged over the flow of mixture fraction"),
    "species_flow": ("kg/s", "mass flow of the species"),
    "emission_index": ("g/kg", "emission index, by the mass of fuel"),
    "burnt_share": ("1", "share of the fuel's demand for oxygen that is met"),
    "stream_share": ("1", "Favre mean share of the stream's gas"),
    "lift_off_height": ("m", "where the mean mass fraction of OH first reaches 2e-4"),
    "density_departure": ("1", "rms relative gap between the particles' density and the table's"),
    "burning_index": ("1", "burning index"),
    "stoichiometric_length": ("m", "where the mean Z on the axis is stoichiometric"),
}


class RoundJetReport(Report):
    domain: RoundJet
    longest_omega_dt = np.inf  # in gas that is all but still it is large, and does no harm

    def __init__(self, domain: RoundJet) -> None:
        super().__init__(domain)
        case, medium, length = domain.case, domain.medium, domain.x(domain.end)
        self.interval, self.measurements = _STEPS_PER_STATION * domain.step, None
        self.source = domain.table.source if domain.table else "k-epsilon model"
        stations = [x for x in case.jet.diameter * np.array(_SNAPSHOTS) if x <= length]
        if case.reference:
            found = read_measurements(case, medium.mechanism.usual_names)
            self.measurements = in_range(found, length, case.jet.diameter)
            stations = list(np.unique(self.measurements.shots.get("x", stations)))[:_MOST_SNAPSHOTS]
        self._stations = stations if case.output.snapshots is None else case.output.snapshots
        self.snapshots = tuple(domain.time_at(x) for x in self._stations if x <= length * (1 + 1e-9))
        self._gauge = FlameGauge(medium, domain.burner) if domain.reacts else None
        self._shares = stream_shares(medium, domain.burner) if len(case._streams) > 2 else []
        self._stream_Z = medium.conditions["Z"](domain.burner.streams)

    def snapshot_times(self) -> tuple[float, ...]:
        jet = self.domain
        return (*self.snapshots, *map(jet.time_at, self._multiples(jet.x(jet.end))))

    def conditional_weight(self, particles: Particles) -> Floats:
        """Gas beyond the two streams that define Z, such as air around a vitiated ring, is left out."""
        if (abs(self._stream_Z - 0.5) < 0.5 + _FOREIGN).all():
            return particles.weight
        return particles.weight * (
            abs(self.domain.medium.conditions["Z"](particles.phi) - 0.5) < 0.5 + _FOREIGN
        )

    def measure(self, particles: Particles, time: float) -> dict[str, xr.Variable]:
        jet, weight, section = self.domain, particles.weight, self.domain.flow.at(time)
        r, Z = jet.cells.centres_of(particles), jet.medium.conditions["Z"](particles.phi)
        U, k, epsilon = (np.interp(r, section.centres, section.rows[row]) for row in (VELOCITY, K, EPSILON))
        by_cell = {"U_mean": U, "k": k, "epsilon": epsilon, "mixing_frequency": jet.c_phi * epsilon / k}
        by_cell["diffusivity"] = np.interp(r, section.centres, section.rows[DIFFUSIVITY])
        areas = np.pi * np.diff(section.span.faces(jet.cells.count) ** 2)[particles.first_cell :][: len(r)]
        by_cell["mass_flux"] = cell_sums(weight, particles.start) / areas

        def total(values: Floats | float) -> float:
            return float(jet.within_faces(weight * values, particles)[-1])

        excess = Z - self._stream_Z[-1]
        whole = {"width": section.width, "mass_flow": total(1.0), "fuel_flow": total(excess)}
        whole["enthalpy_flow"] = total(particles.phi[-1] - jet.burner.streams[-1, -1])
        whole["momentum_flow"] = (
            section.rows[FLOW] * (section.rows[VELOCITY] - jet.case.coflow.velocity)
        ).sum()
        whole["omega_dt"] = (
            total(abs(excess) * jet.mixing_frequency(particles, time)) * jet.step / total(abs(excess))
        )
        T = jet.medium.temperature(particles)
        if self._gauge:
            reached, possible = map(total, self._gauge.rises(Z, T, particles.phi))
            whole["burning_index"] = reached / possible if possible > 0 else np.nan
        if jet.table and "density" in jet.table.fields:
            whole["density_departure"] = self._density_departure(particles, T, time)
        found = {name: xr.Variable("y" if np.ndim(it) else (), it) for name, it in (by_cell | whole).items()}
        found["species_flow"] = xr.Variable("species", list(map(total, particles.phi[:-1])))
        if self._shares and isinstance(self._shares, list):
            mass = jet.favre_weight(particles, time)
            means = [cell_moments(share(particles.phi), mass, particles.start)[0] for share in self._shares]
            found["stream_share"] = xr.Variable(("y", "stream"), np.transpose(means))
        return found

    def _density_departure(self, particles: Particles, T: Floats, time: float) -> float:
        """The rms over the cells, by their mass flows."""
        jet = self.domain
        rows = jet.flow.at(time).rows
        flow, swept = (
            it.reshape(jet.cells.count, -1).sum(axis=1) for it in (rows[FLOW], rows[FLOW] * rows[VOLUME])
        )
        volume = cell_moments(
            jet.medium.volume(particles, T), jet.favre_weight(particles, time), particles.start
        )[0]
        return float(
            np.sqrt(np.nansum(flow * (swept / flow / jet.cells.gather(volume) - 1) ** 2) / flow.sum())
        )

    def inputs(self, in_full: bool = False) -> list[str]:
        table, inlet = self.domain.table, self.domain.burner.profiles.account
        lines = [f"Inlet: {inlet}"] if inlet else []
        if table:
            density = "the table's" if "density" in table.fields else "the particles'"
            closure = f"C_μ k²/ε, with the C_μ of the {self.domain.case.flow.closure} closure"
            viscosity = "the table's nu_t" if "nu_t" in table.fields else closure
            lines += [f"Flow: {table.account}", f"V is from {density} density, and ν_t is {viscosity}"]
        if self.measurements:
            lines += self.measurements.account if in_full else []
            lines += reading_lines(self.measurements, self.domain.case.jet.diameter)
        return lines

    def notices(self) -> list[str]:
        jet, found = self.domain, self.domain.burner.notices()
        if jet.reacts and jet.held_until and not jet.holder:
            found.append("The fuel and the oxidiser cannot hold a flame, so it is not lit.")
        if len(self.snapshots) < len(self._stations):
            found.append(f"output.snapshots: the run ends before x = {max(self._stations):g} m.")
        inputs = {
            "flow.profiles": jet.burner.profiles,
            "flow.table": jet.table,
            "reference": self.measurements,
        }
        for key, read in inputs.items():
            found += [f"{key}: {warning}" for warning in (read.warnings if read else ())]
        return found

    def concerns(self, sample: xr.Dataset) -> dict[str, str]:
        found, table = super().concerns(sample), self.domain.table
        if table and table.edge < 0.8 * (width := float(sample.width)):
            found["edge"] = (
                f"flow.table ends at r = {table.edge:.3g} m, and the jet's mesh reaches {width:.3g} m. The "
                "last values are taken to hold beyond. Give a wider table, or shorten length."
            )
        if (omega_dt := float(sample.omega_dt)) > _LONGEST_OMEGA_DT:
            found["mixing"] = long_step(omega_dt, _LONGEST_OMEGA_DT, self.domain.step)
        return found

    @property
    def has_reference(self) -> bool:
        return self.measurements is not None

    def finish(self, result: xr.Dataset) -> xr.Dataset:
        jet, diameter = self.domain, self.domain.case.jet.diameter
        result = result.assign_coords(x=("time", list(map(jet.x, result.time.values)))).swap_dims(time="x")
        if "snapshot_time" in result.dims:
            x = list(map(jet.x, result.snapshot_time.values))
            result = result.assign_coords(snapshot_x=("snapshot_time", x)).swap_dims(
                snapshot_time="snapshot_x"
            )
        spans = list(map(jet.flow.span, result.x.values, result.width.values))
        result = _on_common_radii(result, spans).assign_attrs(jet_diameter=diameter)
        closure = "" if jet.table else f"Closure: {jet.case.flow.closure}; "
        lines, troubles = [f"{closure}C_φ = {jet.c_phi:g}", *self.inputs()], []
        if isinstance(self._shares, str):
            lines.append(f"The streams' shares are not stored: {self._shares}")
        elif self._shares:
            result = result.assign_coords(stream=list(jet.case._streams))
        if (gap := result.get("density_departure")) is not None:
            mean, where = float(gap[1:].mean()), float(gap.idxmax()) / diameter
            lines.append(
                f"The particles' density departs from the table's by {mean:.1%} rms, and by up to "
                f"{float(gap.max()):.1%} at x/d = {where:.3g}"
            )
            if mean > _LARGEST_DEPARTURE:
                troubles.append(
                    f"The particles' density is {mean:.0%} from that of flow.table, which is thus the flow "
                    "of another flame. Check that the streams and the mechanism are those of its run."
                )
        residual, where = jet.flow.worst_residual
        if not residual < CONVERGED:
            troubles.append(
                f"The march of the mean flow did not converge at x = {where:.3g} m: {residual:.1e} of the "
                "mass flow was still moving. Smooth any jump in flow.profiles or flow.table, or raise "
                "coflow.velocity."
            )
        if self._gauge:
            result = with_emissions(with_lift_off(self._gauge.with_length(result)), jet)
            said, trouble = burning_lines(result, jet.held_until if jet.holder else 0.0)
            lines += said + [emission_line(result)] * bool(np.isfinite(result.burnt_share))
            troubles += filter(None, [trouble])
        if jet.case.radiation:
            # Mixing keeps this combination, so it is free of the noise in the flow of fuel.
            kept = result.enthalpy_flow - result.fuel_flow * (jet.burner.fuel[-1] - jet.burner.oxidiser[-1])
            lines.append(f"Radiated: {float(kept[0] - kept[-1]):,.0f} W")
        if self.measurements:
            coldest = float(jet.medium.mechanism.temperature(jet.burner.streams, 1000.0).min())
            result = with_measurements(result, self.measurements, coldest, self._gauge)
            lines += error_lines(result)
        for name in set(_LABELS) & set(result.variables):
            result[name].attrs = dict(zip(("units", "long_name"), _LABELS[name], strict=True))
        return result.assign_attrs(summary="\n".join(lines), warnings="\n".join(troubles))

    def table(self) -> xr.Dataset:
        assert isinstance(self.domain.flow, ClosureFlow)
        return self.domain.flow.table()


def _on_common_radii(result: xr.Dataset, spans: list[Span]) -> xr.Dataset:
    """From each station's own cells to one axis r, which is as fine as they are where the jet is."""
    count = result.sizes["y"]
    scale = count * spans[0].faces(count)[1] / 2
    reach = np.arcsinh(spans[-1].width / scale)
    r = scale * np.sinh(np.linspace(0, reach, int(2 * count * reach) + 2))
    place = np.clip(np.array([span.place(r) for span in spans]) * count - 0.5, 0, count - 1)
    inner = xr.DataArray(np.minimum(place.astype(int), count - 2), dims=("x", "r"))
    share = xr.DataArray(place, dims=("x", "r")) - inner
    names = [name for name in result.data_vars if "y" in result[name].dims and name != "particle_count"]
    fields = result[names].drop_vars("y")
    moved = fields.isel(y=inner) * (1 - share) + fields.isel(y=inner + 1) * share
    return result.assign(moved.data_vars).drop_vars("y").rename_dims(y="cell").assign_coords(r=r)
