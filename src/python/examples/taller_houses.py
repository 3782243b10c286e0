"""Which parcels would change wind zone if their houses had a second storey? Ends in a plot.

    python3 taller_houses.py out/demo/parcels.gpkg out/demo/job.toml taller_houses.png
"""

import sys

import geopandas
import matplotlib.pyplot as plt

import sitehazard

ZONES = ["Low", "Medium", "High", "Very high", "Extra high", "Specific design"]


def main(parcels_file: str, job: str, picture: str) -> None:
    parcels = geopandas.read_file(parcels_file)
    one_storey = sitehazard.screen(parcels, job, height=4)
    two_storeys = sitehazard.screen(parcels, job, height=8)

    # Both frames have the index of the parcels, so their rows line up. A site with no zone has no step.
    rank = {zone: number for number, zone in enumerate(ZONES)}
    steps = two_storeys["wind_zone"].map(rank) - one_storey["wind_zone"].map(rank)
    print(f"{(steps > 0).sum()} of {len(parcels)} parcels go up a zone, and {steps.isna().sum()} have none.")

    figure, (left, right) = plt.subplots(1, 2, figsize=(11, 5), layout="constrained")
    two_storeys.plot("vsit_max", ax=left, cmap="YlOrRd", legend=True, legend_kwds={"label": "m/s"},
                     missing_kwds={"color": "lightgrey"})
    left.set_title("Site wind speed at 8 m")
    two_storeys.assign(rise=steps.map("{:+.0f}".format, na_action="ignore")).plot(
        "rise", ax=right, cmap="viridis_r", legend=True,
        legend_kwds={"title": "Zones", "loc": "upper left", "bbox_to_anchor": (1, 1)},
        missing_kwds={"color": "lightgrey"})
    right.set_title("Change of wind zone, from 4 m to 8 m")
    for axes in (left, right):
        axes.set_axis_off()
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    main(*sys.argv[1:])
