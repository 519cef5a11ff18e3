"""Appends bootstrap odds ratios to results/resamples.csv. It needs only Python 3."""

import os
import random
from collections import Counter
from pathlib import Path

N_RESAMPLES = 1_000

# A made-up study of 200 people, each as (exposed, ill).
PEOPLE = [(1, 1)] * 28 + [(1, 0)] * 42 + [(0, 1)] * 27 + [(0, 0)] * 103


def odds_ratio(people):
    count = Counter(people)
    # A half in each cell keeps the ratio finite when a resample has an empty one.
    a, b, c, d = (count[cell] + 0.5 for cell in [(1, 1), (1, 0), (0, 1), (0, 0)])
    return a * d / (b * c)


path = Path(__file__).parent / "results" / "resamples.csv"
if not path.exists():
    path.parent.mkdir(exist_ok=True)
    path.write_text("resample,odds_ratio\n")

# `simlens run` names each batch in these variables. Without them, go on after the rows that are there.
first = int(os.environ.get("SIMLENS_FIRST", len(path.read_text().splitlines())))
count = int(os.environ.get("SIMLENS_COUNT", N_RESAMPLES))

with path.open("a", buffering=1) as results:
    for resample in range(first, first + count):
        # Seeded by its number, a resample comes out the same in any batch.
        generator = random.Random(f"odds ratio {resample}")
        print(resample, odds_ratio(generator.choices(PEOPLE, k=len(PEOPLE))), sep=",", file=results)
