import click

from evott.campaign import calibration
from evott.cli.common import json_option, say, show


@click.command()
@json_option
def calibrate(as_json: bool) -> None:
    """Time a fixed workload, and say which --time equals the reference machine's 190 s."""
    found = calibration.calibrate()
    reference = found["reference"]
    if found["warning"]:
        say(f"Warning: {found['warning']}")
    text = (
        f"The workload takes {found['workload_seconds']:.3f} s here, and "
        f"{reference['workload_seconds']:.3f} s on the reference: {reference['machine']}.\n"
        f"Its {reference['budget_seconds']:g} s are --time {found['budget_seconds']:g} here.\n"
        f"{found['notice']}"
    )
    show(as_json, found, text)
