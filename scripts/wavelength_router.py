#!/usr/bin/env python3
"""Writes the scenario of N LANs around an N x N static wavelength router with F wavelengths.

Wavelength f leads from input m to output (m + f) mod N, so each ordered pair of LANs has
wavelengths of its own. Example: scripts/wavelength_router.py 8 20 | build/losslab run -
"""
import argparse
import sys
import textwrap
from typing import Optional

# As in model/limits.h.
MOST_LINKS = 10_000
MOST_CLASSES = 100_000
MOST_UNITS = 10_000_000
LEAST_LOAD, MOST_LOAD = 1e-30, 1e15


def count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 1 <= int(text) <= MOST_UNITS):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a count; write a whole number from 1 to {MOST_UNITS}")
    return int(text)


def erlangs(text: str) -> float:
    try:
        if float(text) == 0 or LEAST_LOAD <= float(text) <= MOST_LOAD:
            return abs(float(text))
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(
        f"{text!r} is not a load; write erlangs such as 0.5, at most {MOST_LOAD:g}")


def link_count(lans: int, wavelengths: int, transceivers: Optional[int]) -> int:
    return lans * min(lans, wavelengths) + (wavelengths < lans) + (2 * lans if transceivers else 0)


def heading(lans: int, wavelengths: int, load: float, transceivers: Optional[int]) -> str:
    text = (f"{lans} LANs around a static wavelength router with {wavelengths} wavelengths "
            "(Kobayashi and Mark, section VI.A). Wavelength f leads from LAN m to LAN "
            f"(m + f) mod {lans}. Link path_m_n stands for the wavelengths from m to n, and class "
            "from_m_to_n for the calls that need one of them. ")
    if transceivers:
        text += "A call also holds a transmitter at m and a receiver at n, which couples the pairs."
    else:
        text += "Pairs share nothing, so each blocks by Erlang's formula for its own wavelengths."
    if wavelengths < lans:
        text += " A pair with no wavelength asks for more than link dark has, and loses every call."
    elif wavelengths % lans:
        text += " Some pairs have one wavelength more than the others, and block less."
    command = f"scripts/wavelength_router.py {lans} {wavelengths} --load {load!r}"
    if transceivers:
        command += f" --transceivers {transceivers}"
    return "".join(f"# {line}\n" for line in [*textwrap.wrap(text, 98), f"Written by: {command}"])


def listed(key: str, entries: list[str]) -> str:
    return f"{key} = (\n" + ",\n".join(f"  {{ {entry} }}" for entry in entries) + "\n);\n"


def scenario(lans: int, wavelengths: int, load: float, transceivers: Optional[int]) -> str:
    links = [("dark", 1)] if wavelengths < lans else []
    if transceivers:
        links += [(f"{end}_{m}", transceivers) for end in ("send", "receive") for m in range(lans)]
    classes = []
    for m in range(lans):
        for n in range(lans):
            own = len(range((n - m) % lans, wavelengths, lans))
            route = [f"path_{m}_{n}" if own else "dark"]
            if own:
                links.append((route[0], own))
            if own and transceivers:
                route += [f"send_{m}", f"receive_{n}"]
            hops = ", ".join(f'"{link}"' for link in route)
            classes.append(f'name = "from_{m}_to_{n}"; bandwidth = {1 if own else 2}; '
                           f"load = {load!r}; route = [{hops}];")
    return (heading(lans, wavelengths, load, transceivers)
            + f'title = "{lans} x {lans} wavelength router, F = {wavelengths}";\n'
            + listed("links", [f'name = "{name}"; capacity = {units};' for name, units in links])
            + listed("classes", classes))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("lans", metavar="N", type=count, help="LANs, one on each port")
    parser.add_argument("wavelengths", metavar="F", type=count, help="wavelengths on each fibre")
    parser.add_argument("--load", type=erlangs, default=0.5,
                        help="erlangs from each LAN to each LAN (default: 0.5)")
    parser.add_argument("--transceivers", type=count,
                        help="transmitters, and receivers, of each LAN (default: enough)")
    given = parser.parse_args()
    links = link_count(given.lans, given.wavelengths, given.transceivers)
    if links > MOST_LINKS or given.lans ** 2 > MOST_CLASSES:
        parser.error(f"this router has {links} links and {given.lans ** 2} classes, and a scenario "
                     f"may have {MOST_LINKS} and {MOST_CLASSES}; use fewer LANs")
    sys.stdout.write(scenario(given.lans, given.wavelengths, given.load, given.transceivers))


if __name__ == "__main__":
    main()
