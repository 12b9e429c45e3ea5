#!/usr/bin/python3
"""Compares two results that `make bench` saved."""
import argparse
import json


def load(path: str) -> dict[str, float]:
    try:
        with open(path, encoding="utf-8") as file:
            return {name: float(value) for name, value in json.load(file).items()}
    except (OSError, ValueError, TypeError, AttributeError) as fault:
        raise argparse.ArgumentTypeError(f"'{path}' must be a result that `make bench` saved: {fault}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("OLD", type=load)
    parser.add_argument("NEW", type=load)
    arguments = parser.parse_args()
    old, new = arguments.OLD, arguments.NEW
    print(f"{'':<48}{'old':>11}{'new':>11}{'new/old':>9}")
    for name in old | new:
        if name in old and name in new and old[name] > 0:
            print(f"{name:<48}{old[name]:11.2f}{new[name]:11.2f}{new[name] / old[name]:9.2f}")
        else:
            print(f"{name:<48}  not in both")


if __name__ == "__main__":
    main()
