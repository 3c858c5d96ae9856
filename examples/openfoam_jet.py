"""A mean flow from OpenFOAM, through tpdf: ``python openfoam_jet.py``.

It solves `air-jet`, in a slow coflow, on a wedge with simpleFoam's standard k-ε model, and exports the field.
tpdf then runs on it, and on its own standard closure, and openfoam-jet.png overlays the two. It needs
OpenFOAM (Debian's package `openfoam` will do) and ``pip install 'tpdf[vtk]'``.
"""

import math
import os
import subprocess
from pathlib import Path

import tpdf

DIAMETER, VELOCITY, COFLOW = 25.4e-3, 56.2, 5.0  # m and m/s
LENGTH, RADIUS = 40 * DIAMETER, 12 * DIAMETER
JET = {"coflow.velocity": COFLOW, "length": 30 * DIAMETER, "flow.closure": "standard"}


def mesh() -> str:
    """Two blocks of a wedge of 4°, one behind the nozzle and one behind the coflow."""
    sine, cosine = math.sin(math.radians(2)), math.cos(math.radians(2))
    corners = [(0, 0), *((r * cosine, side * r * sine) for r in (DIAMETER / 2, RADIUS) for side in (-1, 1))]
    vertices = " ".join(f"({x} {y} {z})" for x in (0, LENGTH) for y, z in corners)
    patches = {
        "jet": ("patch", "(0 2 1 0)"),
        "coflow": ("patch", "(1 2 4 3)"),
        "outlet": ("patch", "(5 6 7 5) (6 8 9 7)"),
        "side": ("patch", "(3 4 9 8)"),
        "back": ("wedge", "(0 1 6 5) (1 3 8 6)"),
        "front": ("wedge", "(0 5 7 2) (2 7 9 4)"),
    }
    boundary = " ".join(f"{name} {{type {kind}; faces ({it});}}" for name, (kind, it) in patches.items())
    return f"""vertices ({vertices}); boundary ({boundary});
        blocks (hex (0 5 6 1 0 5 7 2) (70 10 1) simpleGrading (20 0.5 1)
                hex (1 6 8 3 2 7 9 4) (70 40 1) simpleGrading (20 30 1));"""


def field(dimensions: str, jet: object, coflow: object, inlet: str = "fixedValue") -> str:
    outlet = "fixedValue" if inlet == "zeroGradient" else "zeroGradient"
    side = "slip" if inlet == "fixedValue" else "zeroGradient"
    return f"""dimensions [{dimensions} 0 0 0 0]; internalField uniform {coflow};
        boundaryField {{
            jet {{type {inlet}; value uniform {jet};}} coflow {{type {inlet}; value uniform {coflow};}}
            outlet {{type {outlet}; value uniform {coflow};}} side {{type {side};}}
            "(back|front)" {{type wedge;}}
        }}"""


FILES = {
    "0/U": field("0 1 -1", f"({VELOCITY} 0 0)", f"({COFLOW} 0 0)"),
    "0/p": field("0 2 -2", 0, 0, "zeroGradient"),
    "0/k": field("0 2 -2", 5, 0.004),
    "0/epsilon": field("0 2 -3", 1500, 0.04),
    "0/nut": field("0 2 -1", 0, 0, "calculated"),
    "constant/transportProperties": "transportModel Newtonian; nu 1.5e-5;",
    "constant/turbulenceProperties": "simulationType RAS; RAS {RASModel kEpsilon; turbulence on;}",
    "system/blockMeshDict": mesh(),
    "system/controlDict": "startFrom startTime; startTime 0; stopAt endTime; endTime 500; deltaT 1; "
    "writeControl timeStep; writeInterval 500; writePrecision 9;",
    "system/fvSchemes": """ddtSchemes {default steadyState;} gradSchemes {default Gauss linear;}
        divSchemes {
            default bounded Gauss upwind; div(phi,U) bounded Gauss linearUpwind grad(U);
            div((nuEff*dev2(T(grad(U))))) Gauss linear;
        }
        laplacianSchemes {default Gauss linear corrected;} interpolationSchemes {default linear;}
        snGradSchemes {default corrected;}""",
    "system/fvSolution": """solvers {
            p {solver GAMG; smoother GaussSeidel; tolerance 1e-7; relTol 0.1;}
            "(U|k|epsilon)" {solver smoothSolver; smoother symGaussSeidel; tolerance 1e-8; relTol 0.1;}
        }
        SIMPLE {consistent yes;} relaxationFactors {equations {U 0.9; ".*" 0.8;}}""",
}


def solve(folder: Path) -> Path:
    """Run OpenFOAM in `folder`, and return the file that it exports."""
    for name, text in FILES.items():
        kind = "volVectorField" if name == "0/U" else "volScalarField" if name[0] == "0" else "dictionary"
        (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(
            f"FoamFile {{version 2.0; format ascii; class {kind}; object {path.name};}}\n{text}\n"
        )
    environment = {"WM_PROJECT_DIR": "/usr/share/openfoam"} | dict(os.environ)
    with (folder / "log").open("w") as log:
        for command in ["blockMesh"], ["simpleFoam"], ["foamToVTK", "-latestTime", "-legacy", "-no-boundary"]:
            subprocess.run(command, cwd=folder, env=environment, stdout=log, stderr=log, check=True)
    return next((folder / "VTK").glob("*.vtk"))


if __name__ == "__main__":
    tabled = tpdf.run("air-jet", JET | {"flow.table": solve(Path("openfoam-jet"))}, progress=True)
    print(tabled.summary)
    own = tpdf.run("air-jet", JET, progress=True)
    labelled = tabled.assign_attrs(label="OpenFOAM's flow"), own.assign_attrs(label="tpdf's standard closure")
    tpdf.plot(*labelled).savefig("openfoam-jet.png", dpi=140)
