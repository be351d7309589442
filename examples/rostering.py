"""A week's roster for a ward, from pandas tables: cover each shift, keep rest, and share nights.

There is a binary only for each shift that a nurse can work. Every rule is one block of rows.
"""

import pandas as pd

import lpsolve

DAYS = pd.date_range("2030-01-07", periods=7, name="day")
SHIFTS = pd.Index(["early", "late", "night"], name="shift")
NURSES = pd.DataFrame(
    [
        ("Ada", True, 5, "night"),
        ("Ben", True, 5, "early"),
        ("Cai", True, 5, "late"),
        ("Dee", False, 5, "night"),
        ("Eli", False, 5, "late"),
        ("Fay", False, 4, "night"),
        ("Gus", False, 3, "early"),
        ("Hal", False, 4, "night"),
    ],
    columns=["nurse", "senior", "most_shifts", "dislikes"],
).set_index("nurse")
LEAVE = [("Ada", DAYS[0]), ("Ada", DAYS[1]), ("Eli", DAYS[4]), ("Hal", DAYS[6])]
NEEDED = pd.Series([2, 1, 1], SHIFTS)
COST_OF_A_DISLIKE, COST_OF_THE_MOST_NIGHTS = 1, 3


def possible_duties() -> pd.DataFrame:
    """Each nurse, day and shift that can be, with the facts of that nurse."""
    keys = pd.MultiIndex.from_product([NURSES.index, DAYS, SHIFTS])
    return pd.DataFrame(index=keys[~keys.droplevel("shift").isin(LEAVE)]).join(NURSES)


def main() -> None:
    duties = possible_duties()
    day, shift = (duties.index.get_level_values(level) for level in ("day", "shift"))
    slots = pd.MultiIndex.from_product([DAYS, SHIFTS])
    is_night = shift == "night"

    m = lpsolve.ModelBuilder("roster")
    works = m.block("works", duties, binary=True)
    most_nights = m.variable("most_nights", integer=True)
    m.add(works.sum(by=["day", "shift"]).reindex(slots) == NEEDED, name="cover")
    seniors = works[duties["senior"] & (shift == "early")]
    m.add(seniors.sum(by="day").reindex(DAYS) >= 1, name="senior")
    m.add(works.sum(by=["nurse", "day"]) <= 1, name="once")
    m.add(works.sum(by="nurse") <= NURSES["most_shifts"], name="contract")
    # A night is grouped with the day shifts that follow it, so only one of them can be worked.
    ends_on = day.where(~is_night, day + pd.Timedelta(days=1))
    m.add(works.sum(by=["nurse", ends_on]) <= 1, name="rest")
    m.add(works[is_night].sum(by="nurse") <= most_nights, name="nights")
    dislikes = works[duties["dislikes"] == shift].sum()
    m.minimize(COST_OF_A_DISLIKE * dislikes + COST_OF_THE_MOST_NIGHTS * most_nights)

    result = lpsolve.solve(m.build(), lpsolve.Options.fast())
    chosen = duties[result.value(works) > 0.5].reset_index()
    roster = chosen.pivot(index="nurse", columns="day", values="shift").reindex(NURSES.index)
    print(roster.rename(columns=lambda date: f"{date:%a}").fillna("-").to_string())
    print(f"Disliked shifts: {result.value(dislikes):.0f}")
    print(f"Most nights for one nurse: {result.value(most_nights):.0f}")


if __name__ == "__main__":
    main()
