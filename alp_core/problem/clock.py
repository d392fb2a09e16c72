"""Times as people read them."""

from alp_core.problem.limits import MAX_DECIMALS

SECONDS_PER_DAY = 86_400


def plain_number(value: float) -> float:
    """`value` without floating-point noise, and as an int when it is whole."""
    rounded = round(float(value), MAX_DECIMALS)
    return int(rounded) if rounded.is_integer() else rounded


def format_time(time: float, clock: bool) -> str:
    """A plain number, or HH:MM:SS with "+1d" or "-1d" when it is not on the first day."""
    if not clock:
        return f"{time:.{MAX_DECIMALS}f}".rstrip("0").rstrip(".")
    day, of_day = divmod(plain_number(time), SECONDS_PER_DAY)
    minutes, seconds = divmod(of_day, 60)
    second_text = f"{seconds:0{MAX_DECIMALS + 3}.{MAX_DECIMALS}f}".rstrip("0").rstrip(".")
    text = f"{int(minutes // 60):02}:{int(minutes % 60):02}:{second_text}"
    return f"{text} {int(day):+}d" if day else text


def duration(length: float, clock: bool) -> str:
    """As "4 min 5 s" for clock times, to the second; a plain number in a file's own unit."""
    if not clock:
        return f"{plain_number(round(length, 1)):,}"
    return exact_duration(round(length), clock)


def exact_duration(length: float, clock: bool) -> str:
    """The same unrounded, for a rule or a proof."""
    if not clock:
        return format_time(length, clock=False)
    minutes, seconds = divmod(abs(plain_number(length)), 60)
    hours, minutes = divmod(int(minutes), 60)
    parts = [f"{hours:,} h"] * bool(hours) + [f"{minutes} min"] * bool(minutes)
    parts += [f"{format_time(seconds, clock=False)} s"] * bool(seconds or not parts)
    return "−" * (plain_number(length) < 0) + " ".join(parts)
